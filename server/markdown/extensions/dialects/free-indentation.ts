import { blockSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

const indentedLines = /^( {4,}|\t+)\S.*(?:\n(?:[ \t]*\n)*\1.*)*/;

/** Where indentation does not make code, indented lines are read as if they were not. */
export const extension: ExtensionFactory = () => ({
  tokenizer: { code: () => undefined },
  extensions: [
    blockSyntax({ name: "indentedBlocks" }, (source, lexer, tokens) => {
      const [raw, indent] = indentedLines.exec(source) ?? [];
      if (!raw) return undefined;
      const wasTop = lexer.state.top;
      lexer.blockTokens(raw.replace(new RegExp(`^${indent}`, "gm"), ""), tokens);
      lexer.state.top = wasTop;
      return { type: "def", raw };
    }),
  ],
});
