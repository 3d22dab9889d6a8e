// How an extension adds syntax: where that starts, how it is read and drawn, what stands before it, and the blocks inside it.
import type { Lexer, MarkedExtension, Parser, Token, TokenizerAndRendererExtension, Tokens } from "marked";
import { Tokenizer } from "marked";

// marked asks every extension where its syntax next starts, once for each paragraph and each run of text. These look
// no further than marked itself will read, or a long post would be searched to its end again and again.

type TokenStart = (source: string) => number | undefined;

function firstBefore(wanted: string, end: RegExp): TokenStart {
  const pattern = new RegExp(`(${wanted})|${end.source}`);
  return (source) => {
    const found = pattern.exec(source);
    return found?.[1] === undefined ? undefined : found.index;
  };
}

/** For a block that can interrupt a paragraph with a line that starts as `line` does, though never inside a comment. */
export const blockStart = (line: RegExp): TokenStart =>
  firstBefore(`\\n(?=${line.source})`, /\n[ \t]*\n|<!--(?![^\n]{0,1000}-->)/);

const inlineStart = (opening: RegExp): TokenStart =>
  firstBefore(opening.source, /[\\<[*_]|(?<=[^`~])[`~]|(?<=[^a-zA-Z])https?:\/\//);

export type Draw = (parser: Parser) => string;

/** A token that draws itself, or else has the `type` of one that marked draws. */
export interface Found extends Partial<Tokens.Generic> {
  readonly raw: string;
  readonly draw?: Draw;
}

/** Without a `start`, a block cannot interrupt a paragraph, and inline syntax is tried only where marked's own can begin. */
function syntaxAt(level: "block" | "inline", startOf: (pattern: RegExp) => TokenStart) {
  return (
    { name, start }: { readonly name: string; readonly start?: RegExp | TokenStart },
    read: (source: string, lexer: Lexer, before: Token[]) => Found | undefined,
  ): TokenizerAndRendererExtension => ({
    name,
    level,
    start: start instanceof RegExp ? startOf(start) : start,
    tokenizer(source, before) {
      const found = read(source, this.lexer, before);
      return found && Object.assign(found, { type: found.type ?? name });
    },
    renderer(token) {
      return token.draw(this.parser);
    },
  });
}

export const blockSyntax = syntaxAt("block", blockStart);
export const inlineSyntax = syntaxAt("inline", inlineStart);

/** marked ends a paragraph where an extension's block starts, but would read on past it for a heading's underline. */
export const boundedUnderlines: MarkedExtension = {
  tokenizer: {
    lheading(source) {
      const starts = this.options.extensions?.startBlock?.map(
        (start) => start.call({ lexer: this.lexer }, source) ?? Infinity,
      );
      return Tokenizer.prototype.lheading.call(this, source.slice(0, Math.min(...(starts ?? []))));
    },
  },
};

/** Whether the inline tokens so far end in the middle of a word, where `$` and `==` are only signs. */
export const followsWord = (before: readonly Token[]): boolean => /[a-z\d]/i.test(characterBefore(before));

/** The last character typed before this point in a run of inline text, or "" at its start. */
export const characterBefore = (before: readonly Token[]): string => before.at(-1)?.raw.at(-1) ?? "";

/** The blocks inside another. They have paragraphs even within a list item, where marked reads only bare text. */
export function nestedBlocks(lexer: Lexer, text: string): Token[] {
  const wasTop = lexer.state.top;
  lexer.state.top = true;
  const tokens = lexer.blockTokens(text, []);
  lexer.state.top = wasTop;
  return tokens;
}
