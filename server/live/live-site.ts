import { reasonOf } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { formatProblem, ProblemsError } from "../content/problem.js";
import type { FileChange } from "../files/tree.js";
import { createUrls } from "../files/url-spelling.js";
import { findCommit } from "../git/repository.js";
import type { Site } from "../site/site.js";
import type { SiteLoader } from "./loader.js";
import { isBusy, untilQuiet, type Writes } from "./quiet.js";
import { Schedule } from "./schedule.js";
import { logFailure, logProblems } from "./site-log.js";
import { indexStamp, UnseenChanges } from "./unseen-changes.js";
import { Watcher } from "./watcher.js";

export type { Writes };

const retryMs = 2000;

/** The current site, replaced whole whenever the blog changes. A reload that fails keeps the last good one. */
export class LiveSite {
  readonly loader: SiteLoader;
  readonly #writes: Writes;
  readonly #log: Log;
  readonly #watcher: Watcher;
  readonly #listeners = new Set<() => void>();
  readonly #schedule: Schedule;
  #site: Site;
  #failure: Error | undefined;
  #loading: Promise<unknown> = Promise.resolve();
  #nextReload: Promise<void> | undefined;
  readonly #unseen = new UnseenChanges();
  #isClosed = false;

  static async open(loader: SiteLoader, writes: Writes, log: Log): Promise<LiveSite> {
    const repository = await loader.repository();
    for (;;) {
      // If the disk cannot be mended, what is on it is still better than no site.
      const isQuiet = await untilQuiet(repository, writes, () => false).catch((error) => log.error(reasonOf(error)));
      const before = indexStamp(repository);
      const site = await loader.load();
      if (isQuiet && repository && (writes.isUnderWay(repository) || indexStamp(repository) !== before)) continue;
      if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
      return new LiveSite(site, loader, writes, log);
    }
  }

  private constructor(site: Site, loader: SiteLoader, writes: Writes, log: Log) {
    this.#site = site;
    this.loader = loader;
    this.#writes = writes;
    this.#log = log;
    this.#schedule = new Schedule({
      catchUp: () => void this.#catchUp(),
      reload: () => void this.reload(),
      saveCaches: () => void this.#inTurn(() => loader.saveCaches()),
    });
    this.#watcher = new Watcher((change) => {
      this.#unseen.add(change);
      this.#schedule.catchUpSoon();
    }, log);
    this.#watcher.follow(site);
    logProblems(log, site.problems);
    this.#schedule.reloadIn(site.catalog.expires - Date.now());
  }

  get current(): Site {
    return this.#site;
  }

  /** Why the site is behind the files, if it is. */
  get failure(): Error | undefined {
    return this.#failure;
  }

  /** Whether the working tree, as far as anyone has heard, is still exactly this site. */
  isOnDisk(site: Site): boolean {
    const isCurrent = site === this.#site && !this.#unseen.affectFiles && !this.#failure;
    return isCurrent && !(site.repository && this.#writes.isUnderWay(site.repository));
  }

  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Sets the address that stands in for the `url` setting. */
  useAddress(address: string): void {
    this.loader.address = address;
    this.#site = this.#addressed(this.#site);
  }

  /** Resolves once the site holds every change made before the call, waiting out any write in progress. */
  reload(): Promise<void> {
    this.#unseen.add("anything");
    return this.#catchUp();
  }

  #catchUp(): Promise<void> {
    this.#nextReload ??= (async () => {
      let isDone = false;
      try {
        await untilQuiet(this.#site.repository, this.#writes, () => this.#isClosed);
        await this.#inTurn(async () => {
          this.#nextReload = undefined;
          isDone = await this.#load();
        });
      } catch (error) {
        this.#nextReload = undefined;
        return this.#fail(error);
      }
      if (!isDone) await this.#catchUp();
    })();
    return this.#nextReload;
  }

  // The next three are for whoever holds the write lock, and so knows that the files are at rest.

  /** The site in the working tree at the commit `head`, even if it is broken. */
  onDisk(head: string | null): Promise<Site> {
    return this.#inTurn(async () => {
      const { record, repository } = this.#site;
      const isLevel = (record?.history.head ?? null) === head && !this.#failure && !this.#unseen.affectFiles;
      if (isLevel && this.#unseen.isIndexAsSeen(repository)) return this.#site;
      this.#unseen.add("anything");
      return this.loader.load(this.#site);
    });
  }

  preview(site: Site, changes: ReadonlyMap<string, FileChange>): Promise<Site> {
    return this.#inTurn(() => this.loader.load(site, { changes }));
  }

  /** Serves the files that were just written. Throws if that cannot be done. */
  async publish(files: readonly string[]): Promise<Site> {
    await this.#inTurn(() => this.#load(files));
    if (this.#failure) throw this.#failure;
    return this.#site;
  }

  /** Runs a job that uses the loader while no reload does. */
  #inTurn<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.#loading.then(job);
    this.#loading = result.catch(() => {});
    return result;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#schedule.stop();
    await this.#watcher.close();
    await this.#inTurn(() => this.loader.saveCaches());
    this.loader.close();
  }

  /** False if git rewrote the files meanwhile, so that what was read may be a mixture. */
  async #load(written?: readonly string[]): Promise<boolean> {
    if (this.#isClosed) return true;
    const previous = this.#site;
    const { repository } = previous;
    const { touched, markSeen } = this.#unseen.take(repository, written);
    const before = indexStamp(repository);
    const wasDisturbed = (): boolean =>
      !written && repository !== undefined && (isBusy(repository, this.#writes) || indexStamp(repository) !== before);
    try {
      if (wasDisturbed()) return false;
      if (touched?.size === 0 && !written && !this.#failure && (await isAtHead(previous))) {
        markSeen();
        return true;
      }
      const site = await this.loader.load(previous, { touched });
      if (wasDisturbed()) return false;
      if (!this.#isClosed) this.#watcher.follow(site);
      if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
      markSeen();
      this.#adopt(site);
    } catch (error) {
      if (wasDisturbed()) return false;
      await this.#fail(error);
    }
    return true;
  }

  #adopt(site: Site): void {
    const previous = this.#site;
    const hadFailed = this.#failure !== undefined;
    this.#failure = undefined;
    this.#schedule.reloadIn(site.catalog.expires - Date.now());
    if (hadFailed) this.#log.info("The site is up to date again");
    // Keeping the same object keeps everything that is cached for it.
    if (!isSameSite(site, previous)) this.#site = this.#addressed(site);
    else if (!hadFailed) return;
    logProblems(this.#log, site.problems, previous.problems);
    for (const listener of this.#listeners) listener();
  }

  #addressed(site: Site): Site {
    const { address } = this.loader;
    return address && !site.config.url ? { ...site, urls: createUrls(address) } : site;
  }

  async #fail(cause: unknown): Promise<void> {
    const error = cause instanceof Error ? cause : new Error(reasonOf(cause));
    const isNew = error.message !== this.#failure?.message;
    this.#failure = error;
    // A scheduled post is still due, and a fault of the machine may pass without any file changing.
    const site = this.#site;
    const present = site.catalog.expires <= Date.now() ? await this.loader.atPresent(site) : site;
    if (this.#site === site) this.#site = present;
    this.#schedule.reloadIn(error instanceof ProblemsError ? this.#site.catalog.expires - Date.now() : retryMs);
    if (!isNew || this.#isClosed) return;
    logFailure(this.#log, error);
    for (const listener of this.#listeners) listener();
  }
}

async function isAtHead({ repository, record }: Site): Promise<boolean> {
  return !repository || (await findCommit(repository, "HEAD")) === (record?.history.head ?? null);
}

function isSameSite(site: Site, previous: Site): boolean {
  if (site.files.size !== previous.files.size || previous.catalog.expires <= site.catalog.now) return false;
  for (const [file, info] of site.files) if (previous.files.get(file) !== info) return false;
  const sameProblems = site.problems.map(formatProblem).join() === previous.problems.map(formatProblem).join();
  return site.config === previous.config && site.record?.history === previous.record?.history && sameProblems;
}
