import { Lexer, type MarkedExtension, type Token, type Tokens } from "marked";
import { limits, sizeInWords } from "../content/limits.js";

// The deadline bounds time. These bound memory, which a small text can otherwise fill well within it.

const tableRows = /^[ \t>|:-]*\|[ \t|:-]*\n(?:.+(?:\n|$))*/gm;

/** Throws for a text with more lines, marks and table cells than can be held as tokens. */
export function requireModestMarkup(source: string): void {
  let pieces = source.length > limits.markupPieces ? source.length - source.replace(/[\n*_[<>`\\~$]/g, "").length : 0;
  // A short row is filled up with empty cells.
  for (const [table] of source.includes("|") ? source.matchAll(tableRows) : []) {
    const rows = table.split("\n");
    pieces += rows.length * (rows[0]?.split("|").length ?? 0);
  }
  if (pieces > limits.markupPieces)
    throw new Error(`it is over the limit of ${limits.markupPieces} lines, marks and cells`);
}

/** One long definition can be used by any number of short references. */
export function boundedReferences(): MarkedExtension {
  let written = 0;
  const count = ({ href, title }: Tokens.Link | Tokens.Image): false => {
    written += href.length + (title?.length ?? 0);
    if (written > limits.referenceBytes)
      throw new Error(`its addresses are over the limit of ${sizeInWords(limits.referenceBytes)}`);
    return false;
  };
  return { renderer: { link: count, image: count } };
}

/** Stops well before the stack's end, where V8 may end the whole process instead of throwing. */
export class ShallowLexer extends Lexer {
  #depth = 0;

  override blockTokens(source: string, tokens?: Token[], wasClipped?: boolean): ReturnType<Lexer["lex"]> {
    return Object.assign(
      this.#nested(() => super.blockTokens(source, tokens, wasClipped)),
      { links: this.tokens.links },
    );
  }

  override inlineTokens(source: string, tokens?: Token[]): Token[] {
    return this.#nested(() => super.inlineTokens(source, tokens));
  }

  #nested(read: () => Token[]): Token[] {
    if (++this.#depth > limits.nesting) throw new Error("it is nested too deeply");
    const tokens = read();
    this.#depth--;
    return tokens;
  }
}
