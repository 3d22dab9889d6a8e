/** The pieces of JavaScript that decide which brace closes an expression. A quote that its line never closes is text. */
const scriptPiece = /[{}`]|\\.|\/\*|(?<!:)\/\/.*|"(?:[^"\\\n]|\\.){0,5000}"|(?<!\w)'(?:[^'\\\n]|\\.){0,5000}'/g;
const templatePiece = /`|\\.|\$\{/gs;

/** An MDX text under scan. However it is searched, the time stays in proportion to its length. */
export class MdxSource {
  readonly text: string;
  readonly #found = new Map<string, RegExpExecArray | null>();
  /** The characters that may yet be read ahead or parsed. */
  #effort: number;

  constructor(text: string) {
    this.text = text;
    this.#effort = 200_000 + 20 * text.length;
  }

  /** False once too much has been spent. */
  spend(characters: number): boolean {
    this.#effort -= characters;
    return this.#effort > 0;
  }

  /** What a sticky or global pattern matches from `at`. */
  match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  /** The next match of a global pattern. No later call for that pattern may start from an earlier place. */
  next(pattern: RegExp, from: number): { start: number; end: number } {
    const known = this.#found.get(pattern.source);
    const found = known === null || (known && known.index >= from) ? known : this.match(pattern, from);
    this.#found.set(pattern.source, found);
    const start = found?.index ?? this.text.length;
    return { start, end: start + (found?.[0].length ?? 0) };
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
