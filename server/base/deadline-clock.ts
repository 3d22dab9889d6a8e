import { startWorkTimer } from "./work-timer.js";

/** A counter in shared memory, by which the main thread sees whether a worker is in a `timed` stretch, and in which. */
export type DeadlineClock = Int32Array;

export const newClock = (): DeadlineClock => new Int32Array(new SharedArrayBuffer(4));

/** Runs `work` as one stretch that the deadline covers. The clock's count is odd for as long as the work runs. */
export function timed<Result>(clock: DeadlineClock, work: () => Result): Result {
  Atomics.add(clock, 0, 1);
  try {
    return work();
  } finally {
    Atomics.add(clock, 0, 1);
  }
}

/** Gives a function to call now and then, which says how much work the present stretch has taken since it first saw it. */
export function watchClock(clock: DeadlineClock): () => number {
  let [seen, workMs] = [0, (): number => 0];
  return () => {
    const count = Atomics.load(clock, 0);
    if (count !== seen) [seen, workMs] = [count, startWorkTimer()];
    return count % 2 === 1 ? workMs() : 0;
  };
}
