import { ProblemsError } from "../content/problem.js";
import type { FileChange } from "../files/tree.js";
import type { Site } from "../site/site.js";
import type { Since, SiteLoader } from "./loader.js";
import type { Reloader } from "./reloader.js";
import type { ServedSite } from "./served-site.js";

/** What a write needs of the site, while it holds the lock and so knows that the files are at rest. */
export interface Sites {
  readonly loader: SiteLoader;
  /** The site in the working tree at the commit `head`, even if it is broken. */
  onDisk(head: string | null): Promise<Site>;
  /** The site that `changes` would make of `site`. */
  withChanges(site: Site, changes: ReadonlyMap<string, FileChange>, branch?: Since["branch"]): Promise<Site>;
  /** Serves the site after a write to `files`. Throws if that cannot be done. */
  publish(files: readonly string[]): Promise<Site>;
}

export function servedSites(served: ServedSite, reloader: Reloader, loader: SiteLoader): Sites {
  const { unseen } = reloader;
  return {
    loader,
    onDisk: (head) =>
      reloader.inTurn(async () => {
        const { record, repository } = served.current;
        const isLevel = (record?.history.head ?? null) === head && !served.failure && !unseen.affectFiles;
        if (isLevel && unseen.isIndexAsSeen(repository)) return served.current;
        unseen.add("anything");
        return loader.load(served.current);
      }),
    withChanges: (site, changes, branch) => reloader.inTurn(() => loader.load(site, { changes, branch })),
    async publish(files) {
      await reloader.inTurn(() => reloader.load(files));
      if (served.failure) throw served.failure;
      return served.current;
    },
  };
}

/** For a write with no server running. */
export function unservedSites(loader: SiteLoader): Sites {
  return {
    loader,
    onDisk: () => loader.load(),
    withChanges: (site, changes, branch) => loader.load(site, { changes, branch }),
    async publish() {
      const site = await loader.load();
      await loader.saveCaches();
      if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
      return site;
    },
  };
}
