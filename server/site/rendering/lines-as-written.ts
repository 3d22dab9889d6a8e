import { diffWithin } from "../../content/sequence-diff.js";

// The comparison runs on the server's thread. If it takes longer than this, each line keeps its number.
const timeoutMs = 100;

/** Takes a line of the rewritten text to the line of the body that it came from, both counted from 1. */
export function linesAsWritten(body: string, text: string): (line: number) => number {
  let origins: number[] | undefined;
  const trace = (): number[] => {
    const found: number[] = [];
    let [next, replaced] = [1, { start: 1, count: 0 }];
    for (const { added, removed, value } of diffWithin(timeoutMs, body.split("\n"), text.split("\n"))) {
      if (!added) replaced = { start: removed ? next : next + value.length, count: removed ? value.length : 0 };
      for (const index of removed ? [] : value.keys())
        found.push(added ? replaced.start + Math.min(index, Math.max(replaced.count - 1, 0)) : next + index);
      if (!added) next += value.length;
    }
    return found;
  };
  return (line) => {
    origins ??= trace();
    return origins[line - 1] ?? line;
  };
}
