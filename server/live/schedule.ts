const settleMs = 10;
// Timers stand still while a machine sleeps.
const longestWaitMs = 3_600_000;
const saveAfterMs = 5000;

interface Jobs {
  /** After changes were heard of. */
  catchUp(): void;
  /** When a post comes due, or a failure is to be tried again. */
  reload(): void;
  /** Once, soon after the start. Closing does it too, but a process can be killed. */
  saveCaches(): void;
}

/** When a live site does its work. */
export class Schedule {
  readonly #jobs: Jobs;
  readonly #saving: NodeJS.Timeout;
  #waking: NodeJS.Timeout | undefined;
  #settling: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(jobs: Jobs) {
    this.#jobs = jobs;
    this.#saving = setTimeout(jobs.saveCaches, saveAfterMs).unref();
  }

  /** Changes that come close together share one reload. */
  catchUpSoon(): void {
    if (this.#settling || this.#isStopped) return;
    this.#settling = setTimeout(() => {
      this.#settling = undefined;
      this.#jobs.catchUp();
    }, settleMs);
  }

  /** Replaces the time that was set before. */
  reloadIn(ms: number): void {
    clearTimeout(this.#waking);
    if (ms === Infinity || this.#isStopped) return;
    this.#waking = setTimeout(this.#jobs.reload, Math.min(Math.max(ms + 1, 0), longestWaitMs)).unref();
  }

  stop(): void {
    this.#isStopped = true;
    for (const timer of [this.#saving, this.#waking, this.#settling]) clearTimeout(timer);
  }
}
