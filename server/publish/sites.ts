import { ProblemsError } from "../content/problem.js";
import type { FileChange } from "../files/tree.js";
import type { SiteLoader } from "../live/loader.js";
import type { Site } from "../site/site.js";

/** What a write needs of the site, while it holds the lock. A running server's `LiveSite` is one. */
export interface Sites {
  readonly loader: SiteLoader;
  onDisk(head: string | null): Promise<Site>;
  preview(site: Site, changes: ReadonlyMap<string, FileChange>): Promise<Site>;
  /** Serves the site after a write to `files`. Throws if that cannot be done. */
  publish(files: readonly string[]): Promise<Site>;
}

/** For a write with no server running. */
export function unservedSites(loader: SiteLoader): Sites {
  return {
    loader,
    onDisk: () => loader.load(),
    preview: (site, changes) => loader.load(site, { changes }),
    async publish() {
      const site = await loader.load();
      await loader.saveCaches();
      if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
      return site;
    },
  };
}
