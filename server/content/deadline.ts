import { createContext, Script } from "node:vm";
import { hasCode } from "../base/errors.js";
import { limits } from "./limits.js";

export class DeadlineError extends Error {}

const script = new Script("job()");
const context = createContext({});

/** Runs synchronous work and stops it at the deadline, even in the middle of a regular expression. */
export function withDeadline<Result>(ms: number, job: () => Result): Result {
  context.job = job;
  try {
    return script.runInContext(context, { timeout: ms, displayErrors: false });
  } catch (error) {
    if (!hasCode(error, "ERR_SCRIPT_EXECUTION_TIMEOUT")) throw error;
    throw new DeadlineError(`it takes longer than the limit of ${ms / 1000} s`);
  } finally {
    context.job = undefined;
  }
}

interface Waiting {
  run(): void;
  fail(error: unknown): void;
}

const waiting: Waiting[] = [];
const turnMs = 10;

/**
 * Like `withDeadline` with the limit on rendering, but at the next turn of the event loop. Setting a deadline starts a
 * thread, which takes as long as rendering a post, so the jobs that are waiting by then share one.
 */
export function soonWithDeadline<Result>(job: () => Result): Promise<Result> {
  return new Promise((resolve, fail) => {
    if (waiting.push({ run: () => resolve(job()), fail }) === 1) setImmediate(takeTurn);
  });
}

function takeTurn(): void {
  const end = performance.now() + turnMs;
  try {
    withDeadline(limits.renderMs, () => {
      do waiting[0]?.run();
      while (waiting.shift() && waiting.length > 0 && performance.now() < end);
    });
  } catch (error) {
    waiting.shift()?.fail(error);
  }
  if (waiting.length > 0) setImmediate(takeTurn);
}
