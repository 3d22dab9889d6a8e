import type { Catalog } from "../site/posts/catalog.js";

const settleMs = 10;
// Timers stand still while a machine sleeps, and take no notice when its clock is set.
const clockCheckMs = 20_000;
const saveAfterMs = 5000;

type CatalogPeriod = Pick<Catalog, "now" | "expires">;

/** Whether a catalog is right at a time. Before it was made, a post in it may not have been due. */
export const holdsAt = ({ now, expires }: CatalogPeriod, time: number): boolean => now <= time && time < expires;

interface Jobs {
  /** Called after the watcher has reported changes. */
  catchUp(): void;
  /** Called when a post comes due, the clock has been set back, or a failed load is to be tried again. */
  reload(): void;
  /** Called once, soon after the start. Closing saves the caches too, but a process can be killed. */
  saveCaches(): void;
}

/** The timers that decide when a live site reloads and saves its caches. */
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

  /** Reloads after a delay, in place of any reload that was set before. */
  reloadIn(ms: number): void {
    this.#wakeIn(ms, this.#jobs.reload);
  }

  /** Reloads once the clock is outside a catalog's period. This too replaces the time that was set before. */
  reloadOutside({ now, expires }: CatalogPeriod): void {
    const period = { now, expires };
    const wait = holdsAt(period, Date.now()) ? Math.min(expires - Date.now() + 1, clockCheckMs) : 0;
    this.#wakeIn(wait, () => (holdsAt(period, Date.now()) ? this.reloadOutside(period) : this.#jobs.reload()));
  }

  #wakeIn(ms: number, job: () => void): void {
    clearTimeout(this.#waking);
    if (!this.#isStopped) this.#waking = setTimeout(job, ms).unref();
  }

  stop(): void {
    this.#isStopped = true;
    for (const timer of [this.#saving, this.#waking, this.#settling]) clearTimeout(timer);
  }
}
