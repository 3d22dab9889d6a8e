import { reasonOf } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { ProblemsError } from "../content/problem.js";
import type { Site } from "../site/site.js";
import type { SiteLoader } from "./loader.js";
import { untilQuiet, type Writes } from "./quiet.js";
import { Reloader } from "./reloader.js";
import { ServedSite } from "./served-site.js";
import { indexStamp } from "./unseen-changes.js";
import { type Sites, servedSites } from "./writer-access.js";

export type { Writes };

/** The current site, replaced whole whenever the blog changes. A reload that fails keeps the last good one. */
export class LiveSite {
  readonly loader: SiteLoader;
  readonly forWriters: Sites;
  readonly #writes: Writes;
  readonly #served: ServedSite;
  readonly #reloader: Reloader;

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
    this.loader = loader;
    this.#writes = writes;
    this.#served = new ServedSite(site, log);
    this.#reloader = new Reloader(this.#served, loader, writes, log);
    this.forWriters = servedSites(this.#served, this.#reloader, loader);
  }

  get current(): Site {
    return this.#served.current;
  }

  /** Why the site is behind the files, if it is. */
  get failure(): Error | undefined {
    return this.#served.failure;
  }

  /** Whether the working tree, as far as anyone has heard, is still exactly this site. */
  isOnDisk(site: Site): boolean {
    const isCurrent = site === this.current && !this.#reloader.unseen.affectFiles && !this.failure;
    return isCurrent && !(site.repository && this.#writes.isUnderWay(site.repository));
  }

  onChange(listener: () => void): () => void {
    return this.#served.onChange(listener);
  }

  /** Sets the address that stands in for the `url` setting. */
  useAddress(address: string): void {
    this.loader.address = address;
    this.#served.useAddress(address);
  }

  reload(): Promise<void> {
    return this.#reloader.reload();
  }

  close(): Promise<void> {
    return this.#reloader.close();
  }
}
