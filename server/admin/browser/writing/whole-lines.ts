/** A stretch of one text, and the stretch of another that takes its place. */
export interface Replaced {
  readonly fromA: number;
  readonly toA: number;
  readonly fromB: number;
  readonly toB: number;
}

const startsLine = (text: string, at: number): boolean => at === 0 || text[at - 1] === "\n";

/** Widens changes to the lines that they touch. Undoing the typing round a changed word would leave that word by itself. */
export function asWholeLines(before: string, after: string, changes: readonly Replaced[]): Replaced[] {
  const widened: Replaced[] = [];
  for (const { fromA, toA, fromB, toB } of changes) {
    const isWhole = startsLine(before, fromA) && startsLine(before, toA) && startsLine(after, toB);
    const back = startsLine(before, fromA) ? 0 : fromA - 1 - before.lastIndexOf("\n", fromA - 1);
    const ahead = isWhole ? 0 : `${before}\n`.indexOf("\n", toA) - toA;
    const last = widened.at(-1);
    const start = last && fromA - back <= last.toA ? widened.pop() : undefined;
    widened.push({
      fromA: start?.fromA ?? fromA - back,
      fromB: start?.fromB ?? fromB - back,
      toA: toA + ahead,
      toB: toB + ahead,
    });
  }
  return widened;
}
