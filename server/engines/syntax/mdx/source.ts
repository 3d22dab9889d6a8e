import { TextSearch } from "../text-search.js";

/** The pieces of JavaScript that decide which brace closes an expression. A quote that its line never closes is text. */
const scriptPiece = /[{}`]|\\.|\/\*|(?<!:)\/\/.*|"(?:[^"\\\n]|\\.){0,5000}"|(?<!\w)'(?:[^'\\\n]|\\.){0,5000}'/g;
const templatePiece = /`|\\.|\$\{/gs;

/** An MDX text under scan. However it is searched, the time stays in proportion to its length. */
export class MdxSource extends TextSearch {
  /** The characters that may yet be read ahead or parsed. */
  #effort = 200_000 + 20 * this.text.length;

  /** False once too much has been spent. */
  spend(characters: number): boolean {
    this.#effort -= characters;
    return this.#effort > 0;
  }

  /** Just after the brace that closes the one at `start`. */
  endOfBraces(start: number): number | undefined {
    if (!this.spend(0)) return undefined;
    const open: string[] = [];
    let at = start;
    do {
      const piece = this.match(open.at(-1) === "`" ? templatePiece : scriptPiece, at);
      let end = piece ? piece.index + piece[0].length : this.text.length;
      if (piece?.[0] === "/*") end = this.match(/\*\/|$/g, end)?.index ?? end;
      if (!this.spend(end - at) || !piece) return undefined;
      const [mark] = piece;
      if (mark === "}" || (mark === "`" && open.at(-1) === "`")) open.pop();
      else if (mark === "{" || mark === "${" || mark === "`") open.push(mark);
      at = end;
    } while (open.length > 0);
    return at;
  }
}
