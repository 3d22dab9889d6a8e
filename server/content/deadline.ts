import { createContext, Script } from "node:vm";
import { hasCode } from "../base/errors.js";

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
