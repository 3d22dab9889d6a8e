import PQueue from "p-queue";
import { reasonOf } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { ProblemsError } from "../content/problem.js";
import { findCommit } from "../git/repository.js";
import type { Site } from "../site/site.js";
import type { SiteLoader } from "./loader.js";
import { isBeingWritten, isBusy, type Recover, untilQuiet } from "./quiet.js";
import { holdsAt, Schedule } from "./schedule.js";
import { ServedSite } from "./served-site.js";
import { indexStamp, UnseenChanges } from "./unseen-changes.js";
import { Watcher } from "./watcher.js";
import { isAsOnDisk, type Sites } from "./writer-access.js";

const retryMs = 2000;

/** Loads the next site whenever files change or a post comes due, one load at a time. If that fails, the last good one stays. */
export class LiveSite extends ServedSite {
  readonly forWriters: Sites;
  readonly #recover: Recover;
  readonly #unseen = new UnseenChanges();
  readonly #watcher: Watcher;
  readonly #schedule: Schedule;
  /** Jobs that use the loader run one at a time. */
  readonly #turns = new PQueue({ concurrency: 1 });
  #nextReload: Promise<void> | undefined;
  #isClosed = false;

  static async open(loader: SiteLoader, recover: Recover, log: Log): Promise<LiveSite> {
    const repository = await loader.repository();
    for (;;) {
      // If the disk cannot be mended, what is on it is still better than no site.
      const isQuiet = await untilQuiet(repository, recover, () => false).catch((error) => log.error(reasonOf(error)));
      const before = indexStamp(repository);
      const site = await loader.load();
      if (isQuiet && (isBeingWritten(repository) || indexStamp(repository) !== before)) continue;
      if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
      return new LiveSite(site, loader, recover, log);
    }
  }

  private constructor(site: Site, loader: SiteLoader, recover: Recover, log: Log) {
    super(site, loader, log);
    this.#recover = recover;
    this.forWriters = {
      loader,
      onDisk: (head, files = []) => this.#turns.add(() => this.#siteOnDisk(head, files)),
      forReaders: (site) => (site.breakages.length > 0 ? this.current : site),
      withChanges: (site, changes, where) => this.#turns.add(() => loader.load(site, { changes, ...where })),
      publish: async (files) => {
        await this.#turns.add(() => this.#load(files));
        if (this.failure) throw this.failure;
        return this.current;
      },
    };
    this.#schedule = new Schedule({
      catchUp: () => void this.#catchUp(),
      reload: () => void this.reload(),
      saveCaches: () => void this.#turns.add(() => loader.saveCaches()),
    });
    this.#watcher = new Watcher((change) => {
      this.#unseen.add(change);
      this.#schedule.catchUpSoon();
    }, log);
    this.#watcher.follow(site);
    this.#schedule.reloadOutside(site.catalog);
  }

  /** Whether the working tree is still exactly this site, as far as the watcher has reported. */
  isOnDisk(site: Site): boolean {
    return site === this.current && !this.#unseen.affectFiles && !this.failure && !isBeingWritten(site.repository);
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
        await untilQuiet(this.current.repository, this.#recover, () => this.#isClosed);
        await this.#turns.add(async () => {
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

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#schedule.stop();
    await this.#watcher.close();
    await this.#turns.add(() => this.loader.saveCaches());
    this.loader.close();
  }

  async #siteOnDisk(head: string | null, files: readonly string[]): Promise<Site> {
    const { record, repository } = this.current;
    const isLevel = (record?.history.head ?? null) === head && !this.failure && !this.#unseen.affectFiles;
    const isSeen = files.every((file) => isAsOnDisk(this.current, file));
    if (isLevel && isSeen && this.#unseen.isIndexAsSeen(repository)) return this.current;
    this.#unseen.add("anything");
    return this.loader.load(this.current);
  }

  /**
   * Gives false if git rewrote the files meanwhile, so that what was read may be a mixture. Call it only from a job of
   * `#turns`.
   */
  async #load(written?: readonly string[]): Promise<boolean> {
    if (this.#isClosed) return true;
    const previous = this.current;
    const { repository } = previous;
    const { touched, markSeen } = this.#unseen.take(repository, written);
    const before = indexStamp(repository);
    const wasDisturbed = (): boolean =>
      !written && repository !== undefined && (isBusy(repository) || indexStamp(repository) !== before);
    try {
      if (wasDisturbed()) return false;
      if (touched?.size === 0 && !written && !this.failure && (await isAtHead(previous))) {
        markSeen();
        return true;
      }
      const site = await this.loader.load(previous, { touched });
      if (wasDisturbed()) return false;
      if (!this.#isClosed) this.#watcher.follow(site);
      if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
      markSeen();
      this.#schedule.reloadOutside(site.catalog);
      this.adopt(site);
    } catch (error) {
      if (wasDisturbed()) return false;
      await this.#fail(error);
    }
    return true;
  }

  async #fail(cause: unknown): Promise<void> {
    const error = cause instanceof Error ? cause : new Error(reasonOf(cause));
    if (this.#isClosed) return;
    this.fail(error);
    // A scheduled post is still due, and a fault of the machine may pass without any file changing.
    const site = this.current;
    const present = holdsAt(site.catalog, Date.now()) ? site : await this.loader.atPresent(site);
    if (this.current === site && present !== site) this.replace(present);
    if (error instanceof ProblemsError) this.#schedule.reloadOutside(this.current.catalog);
    else this.#schedule.reloadIn(retryMs);
  }
}

async function isAtHead({ repository, record }: Pick<Site, "repository" | "record">): Promise<boolean> {
  return !repository || (await findCommit(repository, "HEAD")) === (record?.history.head ?? null);
}
