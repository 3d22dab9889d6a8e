import type { Log } from "../base/log.js";
import { formatProblem, isError, type Problem } from "../content/problem.js";
import { reportLines } from "../content/problem-report.js";

const mostLines = 10;
const mostHeldBack = 50;

const isHeldBack = ({ message }: Problem): boolean => message.startsWith("held back");

/** Logs the problems that `earlier` lacks: each post that is held back, and a sample of the rest. */
export function logProblems(log: Log, problems: readonly Problem[], earlier: readonly Problem[] = []): void {
  const known = new Set(earlier.map(formatProblem));
  const added = problems.filter((problem) => !known.has(formatProblem(problem)));

  const heldBack = added.filter(isHeldBack);
  for (const problem of heldBack.slice(0, mostHeldBack))
    log[isError(problem) ? "error" : "warn"](formatProblem(problem));
  if (heldBack.length > mostHeldBack)
    log.warn(`… and ${heldBack.length - mostHeldBack} more held back; donabe check lists them`);

  const others = added.filter((problem) => !isHeldBack(problem));
  const lines = reportLines(others, 1);
  const errors = others.filter(isError).length;
  for (const [index, line] of lines.slice(0, mostLines).entries()) log[index < errors ? "error" : "warn"](line);
  if (lines.length > mostLines) log.warn(`${added.length} problems in all; donabe check lists them`);
}

export function logFailure(log: Log, error: Error): void {
  log.error("The change cannot be served, so readers keep the last good site:");
  for (const line of error.message.split("\n")) log.error(line);
}
