import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ProblemsError } from "../content/problem.js";
import { statOf } from "../files/blog-folder.js";
import { isSameFile } from "../files/disk-scan.js";
import type { FileChange } from "../files/tree.js";
import type { Site } from "../site/site.js";
import type { Since, SiteLoader } from "./loader.js";

/** What a write needs of the site, while it holds the lock and so knows that the files are at rest. */
export interface Sites {
  readonly loader: SiteLoader;
  /**
   * The site in the working tree at the commit `head`, even if it is broken. `files` are read again, since the watcher
   * may not have reported their changes yet.
   */
  onDisk(head: string | null, files?: readonly string[]): Promise<Site>;
  /** What readers have while `site` is on the disk: that, or the last good one if it is broken. */
  forReaders(site: Site): Site;
  /** The site that `changes` would make of `site`. */
  withChanges(
    site: Site,
    changes: ReadonlyMap<string, FileChange>,
    where?: Pick<Since, "at" | "branch">,
  ): Promise<Site>;
  /** Serves the site after a write to `files`. Throws if that cannot be done. */
  publish(files: readonly string[]): Promise<Site>;
}

/** The sites for a write that is made while no server is running. */
export function unservedSites(loader: SiteLoader): Sites {
  return {
    loader,
    onDisk: () => loader.load(),
    forReaders: (site) => site,
    withChanges: (site, changes, where) => loader.load(site, { changes, ...where }),
    async publish() {
      const site = await loader.load();
      await loader.saveCaches();
      if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
      return site;
    },
  };
}

/** Whether a file is still what a site was made from. */
export function isAsOnDisk({ place, files, configFile }: Site, file: string): boolean {
  const [path, info] = [join(place.dir, file), files.get(file)];
  const stats = statOf(info?.linkedTo ? join(place.dir, info.linkedTo) : path);
  if (!stats) return !info && (file !== place.configFile || configFile.bytes.length === 0);
  return file === place.configFile ? readFileSync(path).equals(configFile.bytes) : !!info && isSameFile(info, stats);
}
