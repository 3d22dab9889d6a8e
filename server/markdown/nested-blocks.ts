import type { Lexer, Token } from "marked";

/** The blocks inside another. They have paragraphs even within a list item, where marked reads only bare text. */
export function nestedBlocks(lexer: Lexer, text: string): Token[] {
  const wasTop = lexer.state.top;
  lexer.state.top = true;
  const tokens = lexer.blockTokens(text, []);
  lexer.state.top = wasTop;
  return tokens;
}
