import type { Span } from "./spans.js";

/** A text that is read from its start to its end. No stretch is searched twice, so the time stays linear. */
export class TextSearch {
  readonly text: string;
  readonly #latest = new Map<string, Span | undefined>();
  #line = 1;
  #counted = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** What a sticky or global pattern matches from `at`. */
  match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  /** The next match of a global pattern. No later call for that pattern may start from an earlier place. */
  next(pattern: RegExp, from: number): Span | undefined {
    if (!this.#latest.has(pattern.source) || (this.#latest.get(pattern.source)?.start ?? Infinity) < from) {
      const found = this.match(pattern, from);
      this.#latest.set(pattern.source, found ? { start: found.index, end: pattern.lastIndex } : undefined);
    }
    return this.#latest.get(pattern.source);
  }

  /** The line at an offset, or at the furthest one that was asked for before. */
  lineAt(offset: number): number {
    for (; this.#counted < offset; this.#counted++) if (this.text[this.#counted] === "\n") this.#line++;
    return this.#line;
  }
}
