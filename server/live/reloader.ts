import { reasonOf } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { ProblemsError } from "../content/problem.js";
import { findCommit } from "../git/repository.js";
import type { Site } from "../site/site.js";
import type { SiteLoader } from "./loader.js";
import { isBusy, untilQuiet, type Writes } from "./quiet.js";
import { holdsAt, Schedule } from "./schedule.js";
import type { ServedSite } from "./served-site.js";
import { indexStamp, UnseenChanges } from "./unseen-changes.js";
import { Watcher } from "./watcher.js";

const retryMs = 2000;

/** Loads the next site whenever files change or a post comes due, one load at a time. */
export class Reloader {
  readonly unseen = new UnseenChanges();
  readonly #served: ServedSite;
  readonly #loader: SiteLoader;
  readonly #writes: Writes;
  readonly #watcher: Watcher;
  readonly #schedule: Schedule;
  #loading: Promise<unknown> = Promise.resolve();
  #nextReload: Promise<void> | undefined;
  #isClosed = false;

  constructor(served: ServedSite, loader: SiteLoader, writes: Writes, log: Log) {
    this.#served = served;
    this.#loader = loader;
    this.#writes = writes;
    this.#schedule = new Schedule({
      catchUp: () => void this.#catchUp(),
      reload: () => void this.reload(),
      saveCaches: () => void this.inTurn(() => loader.saveCaches()),
    });
    this.#watcher = new Watcher((change) => {
      this.unseen.add(change);
      this.#schedule.catchUpSoon();
    }, log);
    this.#watcher.follow(served.current);
    this.#schedule.reloadOutside(served.current.catalog);
  }

  /** Resolves once the site holds every change made before the call, waiting out any write in progress. */
  reload(): Promise<void> {
    this.unseen.add("anything");
    return this.#catchUp();
  }

  #catchUp(): Promise<void> {
    this.#nextReload ??= (async () => {
      let isDone = false;
      try {
        await untilQuiet(this.#served.current.repository, this.#writes, () => this.#isClosed);
        await this.inTurn(async () => {
          this.#nextReload = undefined;
          isDone = await this.load();
        });
      } catch (error) {
        this.#nextReload = undefined;
        return this.#fail(error);
      }
      if (!isDone) await this.#catchUp();
    })();
    return this.#nextReload;
  }

  /** Runs a job that uses the loader while no reload does. */
  inTurn<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.#loading.then(job);
    this.#loading = result.catch(() => {});
    return result;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#schedule.stop();
    await this.#watcher.close();
    await this.inTurn(() => this.#loader.saveCaches());
    this.#loader.close();
  }

  /** False if git rewrote the files meanwhile, so that what was read may be a mixture. Call it in turn. */
  async load(written?: readonly string[]): Promise<boolean> {
    if (this.#isClosed) return true;
    const previous = this.#served.current;
    const { repository } = previous;
    const { touched, markSeen } = this.unseen.take(repository, written);
    const before = indexStamp(repository);
    const wasDisturbed = (): boolean =>
      !written && repository !== undefined && (isBusy(repository, this.#writes) || indexStamp(repository) !== before);
    try {
      if (wasDisturbed()) return false;
      if (touched?.size === 0 && !written && !this.#served.failure && (await isAtHead(previous))) {
        markSeen();
        return true;
      }
      const site = await this.#loader.load(previous, { touched });
      if (wasDisturbed()) return false;
      if (!this.#isClosed) this.#watcher.follow(site);
      if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
      markSeen();
      this.#schedule.reloadOutside(site.catalog);
      this.#served.adopt(site);
    } catch (error) {
      if (wasDisturbed()) return false;
      await this.#fail(error);
    }
    return true;
  }

  async #fail(cause: unknown): Promise<void> {
    const served = this.#served;
    const error = cause instanceof Error ? cause : new Error(reasonOf(cause));
    if (this.#isClosed) return;
    served.fail(error);
    // A scheduled post is still due, and a fault of the machine may pass without any file changing.
    const site = served.current;
    const present = holdsAt(site.catalog, Date.now()) ? site : await this.#loader.atPresent(site);
    if (served.current === site && present !== site) served.replace(present);
    if (error instanceof ProblemsError) this.#schedule.reloadOutside(served.current.catalog);
    else this.#schedule.reloadIn(retryMs);
  }
}

async function isAtHead({ repository, record }: Site): Promise<boolean> {
  return !repository || (await findCommit(repository, "HEAD")) === (record?.history.head ?? null);
}
