import { statSync } from "node:fs";
import { join } from "node:path";
import { foldersUpFrom, parentOf } from "../files/file-paths.js";
import type { Touched } from "../files/tree.js";
import type { Repository } from "../git/repository.js";
import type { WatchedChange } from "./watcher.js";

// After more changes than this, the kernel may have dropped some of its reports.
const mostTrusted = 500;

/** Differs after anything that git does to the working tree, since that always rewrites the index. */
export function indexStamp(repository: Repository | undefined): string {
  const stats = repository && statSync(join(repository.gitDir, "index"), { throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.ctimeMs}`;
}

/** What has changed on disk since the current site was read, as far as the watcher has reported. */
export class UnseenChanges {
  // Until the watcher is ready, anything can change without being reported.
  #changes: Exclude<WatchedChange, "lock">[] = ["anything"];
  #index = "";

  add(change: WatchedChange): void {
    if (change === "lock") return;
    if (this.#changes.length > mostTrusted) this.#changes = ["anything"];
    this.#changes.push(change);
  }

  get affectFiles(): boolean {
    return this.#changes.some((change) => change !== "git");
  }

  isIndexAsSeen(repository: Repository | undefined): boolean {
    return this.#index === indexStamp(repository);
  }

  /**
   * For a load that starts now: the paths to look at, or undefined for all of them, and the call that marks these
   * changes as seen. `written` names every file that git has changed, if a write knows them.
   */
  take(
    repository: Repository | undefined,
    written?: readonly string[],
  ): { touched: Touched | undefined; markSeen(): void } {
    const [changes, count, index] = [this.#changes, this.#changes.length, indexStamp(repository)];
    const isKnown = !changes.includes("anything") && (written !== undefined || index === this.#index);
    const writtenFolders = new Set(written?.flatMap((file) => foldersUpFrom(parentOf(file))));
    const touched = new Map<string, "noticed" | "committed">();
    for (const change of changes) {
      if (typeof change !== "string" && !writtenFolders.has(change.file)) touched.set(change.file, "noticed");
    }
    for (const file of written ?? []) touched.set(file, repository ? "committed" : "noticed");
    return {
      touched: isKnown ? touched : undefined,
      markSeen: () => {
        changes.splice(0, count);
        this.#index = index;
      },
    };
  }
}
