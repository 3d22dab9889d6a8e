import { diffArrays } from "diff";

interface Run {
  added: boolean;
  removed: boolean;
  value: string[];
}

/** If comparing takes too long, everything counts as replaced. */
export function diffWithin(timeoutMs: number, before: string[], after: string[]): Run[] {
  return (
    diffArrays(before, after, { timeout: timeoutMs }) ?? [
      { added: false, removed: true, value: before },
      { added: true, removed: false, value: after },
    ]
  );
}
