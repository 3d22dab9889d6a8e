import { printable } from "../base/printable.js";

/** Something wrong in a text. The message reads `what is wrong; how to fix it`. */
export interface Fault {
  readonly severity: "error" | "warning";
  readonly line: number;
  readonly message: string;
}

export interface Problem extends Fault {
  /** Relative to the blog's folder. */
  readonly file: string;
}

export const warningAt = (line: number, message: string): Fault => ({ severity: "warning", line, message });
export const errorAt = (line: number, message: string): Fault => ({ severity: "error", line, message });
export const isError = (fault: Fault): boolean => fault.severity === "error";

export function inFile(file: string, faults: readonly Fault[]): Problem[] {
  return faults.map(({ severity, line, message }) => ({ severity, file, line, message }));
}

/** Problems that stop a blog from being served or changed. */
export class ProblemsError extends Error {
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems.map(formatProblem).join("\n"));
    this.problems = problems;
  }
}

export function quoted(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
}

export function formatProblem({ file, line, message }: Problem): string {
  return printable(`${file}:${line}: ${message}`);
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** Whether a warning tells why a post is kept from readers. Every such message starts with these words. */
export const saysHeldBack = ({ message }: Fault): boolean => message.startsWith("held back");
