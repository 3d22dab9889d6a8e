import PQueue from "p-queue";

export class BusyError extends Error {}

/** Runs at most `running` jobs at once and lets `waiting` more queue; any further one fails at once. */
export function jobLimit(
  what: string,
  running: number,
  waiting: number,
): <Result>(job: () => Promise<Result>) => Promise<Result> {
  const queue = new PQueue({ concurrency: running });
  return async (job) => {
    if (queue.size >= waiting) throw new BusyError(`Too many ${what} at once; try again in a moment`);
    return queue.add(job);
  };
}
