/** Tells the main thread since when a worker has been doing what the deadline covers. Both see the same memory. */
export type DeadlineClock = BigInt64Array;

const stopped = 0n;

export const newClock = (): DeadlineClock => new BigInt64Array(new SharedArrayBuffer(8));

export function timed<Result>(clock: DeadlineClock, work: () => Result): Result {
  Atomics.store(clock, 0, process.hrtime.bigint());
  try {
    return work();
  } finally {
    Atomics.store(clock, 0, stopped);
  }
}

export function elapsedMs(clock: DeadlineClock): number {
  const start = Atomics.load(clock, 0);
  return start === stopped ? 0 : Number(process.hrtime.bigint() - start) / 1e6;
}
