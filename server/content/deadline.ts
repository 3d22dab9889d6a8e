import { createRequire } from "node:module";
import { createContext, Script } from "node:vm";
import once from "lodash/once.js";
import { hasCode } from "../base/errors.js";
import { startWorkTimer } from "../base/work-timer.js";

export class DeadlineError extends Error {}

// Making a context takes a millisecond and most of a megabyte.
const runner = once(() => ({ script: new Script("job()"), context: createContext({}) }));

/**
 * Runs synchronous work and stops it at the deadline, even in the middle of a regular expression. If the machine was too
 * busy to give it most of that time, it is run again with more, so it must bear being run twice.
 */
export function withDeadline<Result>(ms: number, job: () => Result): Result {
  const { script, context } = runner();
  for (let timeout = Math.ceil(ms); ; timeout *= 2) {
    const workMs = startWorkTimer();
    context.job = job;
    try {
      return script.runInContext(context, { timeout, displayErrors: false });
    } catch (error) {
      if (!hasCode(error, "ERR_SCRIPT_EXECUTION_TIMEOUT")) throw error;
      forgetHalfLoadedModules();
      if (workMs() > ms / 2 || timeout > 16 * ms)
        throw new DeadlineError(`it takes longer than the limit of ${ms / 1000} s`);
    } finally {
      context.job = undefined;
    }
  }
}

/** A job that is stopped while it loads a library leaves that in the cache without its exports. */
function forgetHalfLoadedModules(): void {
  const { cache } = createRequire(import.meta.url);
  for (const [path, module] of Object.entries(cache)) if (module?.loaded === false) delete cache[path];
}
