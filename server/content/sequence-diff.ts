import { type ArrayChange, diffArrays } from "diff";

/** If comparing takes too long, everything counts as replaced. */
export function diffWithin(timeoutMs: number, before: string[], after: string[]): Omit<ArrayChange<string>, "count">[] {
  return (
    diffArrays(before, after, { timeout: timeoutMs }) ?? [
      { added: false, removed: true, value: before },
      { added: true, removed: false, value: after },
    ]
  );
}
