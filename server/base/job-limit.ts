import PQueue from "p-queue";

export class BusyError extends Error {}

/** A waiting job fails well before its silent connection would be closed, so that the client hears why. */
const longestWaitMs = 60_000;

/** Runs at most `running` jobs at once and lets `waiting` more queue. A further one fails, as does one that waits too long. */
export function jobLimit(
  what: string,
  running: number,
  waiting: number,
): <Result>(job: () => Promise<Result>) => Promise<Result> {
  const queue = new PQueue({ concurrency: running });
  const busy = (): BusyError => new BusyError(`Too many ${what} at once; try again in a moment`);
  return async (job) => {
    if (queue.size >= waiting) throw busy();
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(busy()), longestWaitMs).unref();
    const start = (): ReturnType<typeof job> => {
      clearTimeout(timer);
      return job();
    };
    return queue.add(start, { signal: patience.signal });
  };
}
