import { availableParallelism } from "node:os";
import type { MessagePort } from "node:worker_threads";
import PQueue from "p-queue";
import type { Piscina } from "piscina";
import { type DeadlineClock, newClock, watchClock } from "./deadline-clock.js";
import { hasCode, reasonOf } from "./errors.js";
import { BusyError } from "./job-limit.js";
import { packagePath } from "./package-path.js";
import { startWorkTimer } from "./work-timer.js";

/** What a function in a worker's module is called with. */
export interface Job<Input> {
  readonly input: Input;
  readonly clock: DeadlineClock;
}

interface JobKind {
  /** An entry point in scripts/build-workers.mjs, and the function that it exports. */
  readonly module: string;
  readonly name: string;
  /** The time limit for each stretch of work that the job runs through `timed`. */
  readonly limitMs?: number;
}

/** The job was ended for taking too much time or memory. */
export class RunawayError extends Error {}

/**
 * There are at least two threads, so that a slow post cannot hold up the rest. The main thread cannot keep more than
 * six busy.
 */
export const poolSize = Math.min(6, Math.max(2, availableParallelism()));

const mostWaiting = 256;
// A job with a `limitMs` also has this overall limit, which covers its untimed work, such as loading a module.
const longestJobMs = 30_000;
const heapMegabytes = 1024;
// A thread takes some 30 MB, and a fifth of a second to start.
const idleMs = 10_000;

// Jobs wait here and not in Piscina, so that only those that run need a timer.
const queue = new PQueue({ concurrency: poolSize });
// Each thread costs memory and starts slow, so short jobs keep to as few as leave a core for the main thread.
const shortJobs = new PQueue({ concurrency: Math.max(1, Math.min(poolSize, availableParallelism()) - 1) });
const shortJobMs = 100;
const threadStartMs = 500;
let pool: Promise<Piscina> | undefined;
let lastFailure: unknown;
let hasThread = (): boolean => false;

/** Starts the process's one pool. An idle thread does not keep the process alive, and ends after a while. */
async function startPool(): Promise<Piscina> {
  const { Piscina } = await import("piscina");
  const started = new Piscina({
    minThreads: 0,
    maxThreads: poolSize,
    idleTimeout: idleMs,
    recordTiming: false,
    // The host program's flags, such as --input-type, can stop a thread from starting.
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: heapMegabytes, maxYoungGenerationSizeMb: 24, stackSizeMb: 1 },
  });
  hasThread = () => started.threads.length > 0;
  // A thread that fails between jobs loses nothing, and the next job starts another.
  return started.on("error", (error) => {
    lastFailure = error;
  });
}

/** Runs a job in the pool. The job waits for its turn however long the queue is; see `requireRoomInPool`. */
export function runInPool<Result>(
  { module, name, limitMs }: JobKind,
  input: unknown,
  transferList?: MessagePort[],
): Promise<Result> {
  return queue.add(async () => {
    pool ??= startPool();
    const threads = await pool;
    const clock = newClock();
    const ending = new AbortController();
    const [stretchMs, jobMs] = [watchClock(clock), startWorkTimer()];
    const watch = setInterval(() => {
      if (limitMs && (stretchMs() > limitMs || jobMs() > longestJobMs))
        ending.abort(new RunawayError(`it takes longer than the limit of ${limitMs / 1000} s`));
      // Piscina leaves a job waiting for ever if the thread that it started for it has failed.
      else if (!hasThread()) ending.abort(new Error(`a thread cannot be started (${reasonOf(lastFailure)})`));
    }, 100);
    try {
      const filename = packagePath(`dist/workers/${module}.js`);
      return await threads.run({ input, clock }, { filename, name, signal: ending.signal, transferList });
    } catch (error) {
      if (ending.signal.aborted) throw ending.signal.reason;
      if (hasCode(error, "ERR_WORKER_OUT_OF_MEMORY")) throw new RunawayError("it is over the limit of memory");
      throw error;
    } finally {
      clearInterval(watch);
    }
  });
}

interface Batch {
  readonly kind: JobKind;
  readonly items: unknown[];
  readonly results: Promise<readonly string[]>;
}

const largestBatch = 4;
/** The last batch that is waiting for its turn, if more items may join it. */
let openBatch: Batch | undefined;
let waitingItems = 0;

function startBatch(kind: JobKind, first: unknown): Batch {
  const items = [first];
  const results = new Promise<readonly string[]>((resolve, reject) => {
    const holdPlace = (release: (value?: unknown) => void): void => {
      if (openBatch?.items === items) openBatch = undefined;
      waitingItems -= items.length;
      const timer = setTimeout(release, shortJobMs + (hasThread() ? 0 : threadStartMs));
      runInPool<readonly string[]>(kind, items)
        .finally(() => release(clearTimeout(timer)))
        // The thread gets its next batch first, and works on that while this one makes pages of the results.
        .then((texts) => setImmediate(resolve, texts), reject);
    };
    // The batch is queued in a microtask, so that the caller can make it `openBatch` before it starts.
    queueMicrotask(() => void shortJobs.add(() => new Promise(holdPlace)));
  });
  return { kind, items, results };
}

/**
 * Runs a job for an item that is nearly always done in a moment; if it is not, the items behind it go on in another
 * thread. The job takes a list of items, and gives a text for each. Waking a thread costs about as much as an item
 * does, so waiting items that are sure to be quick are sent together.
 */
export async function runShortJob(kind: JobKind, item: unknown, isQuick: boolean): Promise<string> {
  waitingItems++;
  const joined = isQuick && openBatch?.kind === kind && openBatch.items.length < largestBatch ? openBatch : undefined;
  const place = joined ? joined.items.push(item) - 1 : 0;
  const batch = joined ?? startBatch(kind, item);
  if (isQuick) openBatch = batch;
  try {
    return (await batch.results)[place] ?? "";
  } catch (error) {
    // When a batch fails, each of its items is tried again alone, so that only the item at fault fails.
    if (batch.items.length === 1) throw error;
    return runShortJob(kind, item, false);
  }
}

/**
 * Throws if too much work is waiting. It is called before a reader's request is taken on, so that no work is refused
 * halfway.
 */
export function requireRoomInPool(): void {
  if (queue.size + waitingItems >= mostWaiting)
    throw new BusyError("Too many pages are being made at once; try again in a moment");
}
