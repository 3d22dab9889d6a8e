import { decodeLeniently } from "../base/percent-encoding.js";
import { type Fault, lineAt, warningAt } from "../content/problem.js";
import { withCodeMaskedInTime } from "./code-spans.js";

const maxWarnings = 200;

/** Ends the warning about anything that was removed as unsafe. */
export const howToAllow = "to keep it, add the line html: allow to the blog's config file";

/** Collects warnings for one text and finds their lines, since marked's tokens carry no position. */
export class Warnings {
  readonly #source: string;
  readonly #firstLine: number;
  readonly #faults = new Map<string, Fault>();
  readonly #searchedUpTo = new Map<string, number>();
  #added = 0;
  #prose: string | undefined;
  #lines: string[] | undefined;

  /** The lines of `earlier` count from the start of the text. */
  constructor(source: string, firstLine: number, earlier: readonly Fault[] = []) {
    this.#source = source;
    this.#firstLine = firstLine;
    for (const fault of earlier) this.#keep({ ...fault, line: fault.line + firstLine - 1 });
  }

  get faults(): Fault[] {
    return [...this.#faults.values()].sort((a, b) => a.line - b.line);
  }

  add(near: string, message: string, linesBelow = 0): void {
    if (this.#added++ < maxWarnings) this.#keep(warningAt(this.lineOf(near) + linesBelow, message));
  }

  #keep(fault: Fault): void {
    this.#faults.set(`${fault.line} ${fault.message}`, fault);
  }

  /** Asked again for the same text, it gives the next place where that is written. */
  lineOf(near: string): number {
    const line = near.includes("\n") ? this.#lineOfBlock(near.trim()) : undefined;
    if (line) return line;
    // In code, a look-alike of the fault is no fault.
    this.#prose ??= withCodeMaskedInTime(this.#source) ?? this.#source;
    const wanted = near.trim().split("\n")[0] ?? "";
    const spellings = [
      `(${wanted})`,
      `"${wanted}"`,
      wanted,
      decodeLeniently(wanted),
      wanted.toUpperCase(),
      wanted.replace(/[#=].*|.*\//, ""),
    ];
    for (const text of [this.#prose, this.#source]) {
      for (const spelling of spellings.filter(Boolean)) {
        const next = text.indexOf(spelling, this.#searchedUpTo.get(wanted));
        const at = next < 0 ? text.lastIndexOf(spelling) : next;
        if (at < 0) continue;
        this.#searchedUpTo.set(wanted, at + spelling.length);
        return this.#firstLine - 1 + lineAt(this.#source, at);
      }
    }
    return this.#firstLine;
  }

  /** Many fences or formulas start alike, so all their lines are compared. A list or a quote puts its marks before each. */
  #lineOfBlock(block: string): number | undefined {
    const [first = "", ...rest] = block.split("\n").map((line) => line.trim());
    this.#lines ??= this.#source.split("\n");
    const lines = this.#lines;
    const from = this.#searchedUpTo.get(block) ?? 0;
    const at = lines.findIndex(
      (line, at) => at >= from && line.includes(first) && rest.every((next, i) => lines[at + i + 1]?.includes(next)),
    );
    if (at < 0) return undefined;
    this.#searchedUpTo.set(block, at + 1);
    return this.#firstLine + at;
  }
}
