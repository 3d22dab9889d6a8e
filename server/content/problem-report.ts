import { addUnder } from "../base/lists-by-key.js";
import { formatProblem, isError, type Problem, quoted } from "./problem.js";

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function tally(problems: readonly Problem[]): string {
  const errors = problems.filter(isError).length;
  return `${counted(errors, "error")}, ${counted(problems.length - errors, "warning")}`;
}

/** Errors first and in full; of warnings that differ only in their quoted values, the first `examples`. */
export function reportLines(problems: readonly Problem[], examples = 3): string[] {
  const groups = new Map<string, Problem[]>();
  for (const problem of problems.filter((problem) => !isError(problem))) {
    addUnder(groups, problem.message.replace(/".*"/s, '""'), problem);
  }
  const warnings = [...groups.values()].flatMap((group) => {
    if (group.length <= examples + 1) return group.map(formatProblem);
    const rest = group.slice(examples);
    const files = counted(new Set(rest.map((problem) => problem.file)).size, "file");
    return [...group.slice(0, examples).map(formatProblem), `  … and ${rest.length} more like this in ${files}`];
  });
  return [...problems.filter(isError).map(formatProblem), ...warnings];
}

/** Files for a message, which names no more than twenty. */
export const namedFiles = (files: readonly string[]): string =>
  files.slice(0, 20).map(quoted).join(", ") + (files.length > 20 ? ` and ${files.length - 20} more` : "");
