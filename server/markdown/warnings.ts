import type { Token } from "marked";
import { decodeLeniently } from "../base/percent-encoding.js";
import { type Fault, lineAt, warningAt } from "../content/problem.js";

const maxWarnings = 200;

/** Collects warnings for one text and finds their lines, since marked's tokens carry no position. */
export class Warnings {
  readonly #source: string;
  readonly #firstLine: number;
  readonly #faults = new Map<string, Fault>();
  readonly #searchedUpTo = new Map<string, number>();
  readonly #code: string[] = [];
  #prose: string | undefined;

  constructor(source: string, firstLine: number) {
    this.#source = source;
    this.#firstLine = firstLine;
  }

  get faults(): Fault[] {
    return [...this.#faults.values()].sort((a, b) => a.line - b.line);
  }

  /** Tells it what is code, where a look-alike of the fault is no fault. */
  skipCode(tokens: readonly Token[]): void {
    for (const token of tokens) {
      if (token.type === "code" || token.type === "codespan") this.#code.push(token.raw);
      else if ("tokens" in token && token.tokens) this.skipCode(token.tokens);
      else if (token.type === "list") this.skipCode(token.items);
    }
  }

  add(near: string, message: string): void {
    if (this.#faults.size >= maxWarnings) return;
    const line = this.lineOf(near);
    this.#faults.set(`${line} ${message}`, warningAt(line, message));
  }

  /** Asked again for the same text, it gives the next place where that is written. */
  lineOf(near: string): number {
    this.#prose ??= this.#withoutCode();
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

  #withoutCode(): string {
    let prose = "";
    for (const code of this.#code) {
      const at = this.#source.indexOf(code, prose.length);
      if (at >= 0) prose += this.#source.slice(prose.length, at) + " ".repeat(code.length);
    }
    return prose + this.#source.slice(prose.length);
  }
}
