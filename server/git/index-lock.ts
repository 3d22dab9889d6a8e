import { randomUUID } from "node:crypto";
import { copyFileSync, existsSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { createNew } from "../base/whole-files.js";
import { type Difference, setIndexEntries } from "./checkout.js";
import { type Repository, statePath } from "./repository.js";

/** Does nothing before the first file is staged, when there is no index. */
export function copyIndex(index: string, copy: string): void {
  const stats = statSync(index, { throwIfNoEntry: false });
  if (!stats) return;
  copyFileSync(index, copy);
  // By the index's own time git knows which files may have changed unseen.
  utimesSync(copy, stats.atime, stats.mtime);
}

type Stage = (changes: readonly Difference[]) => Promise<void>;

/**
 * Runs `job` under git's own lock on the index, so that no git command can stage or commit in this checkout. If the job
 * fails, what it has staged is taken back. False if someone else has the lock.
 */
export async function withIndexLocked(repository: Repository, job: (stage: Stage) => Promise<void>): Promise<boolean> {
  const index = join(repository.gitDir, "index");
  const scratch = statePath(repository, `scratch/index-${randomUUID()}`);
  const [lock, old, next] = [`${index}.lock`, `${scratch}-old`, `${scratch}-next`];
  if (!createNew(lock, "")) return false;
  let isStaged = false;
  try {
    await job(async (changes) => {
      // Git changes a copy, since it would wait for this lock itself.
      for (const copy of [old, next]) copyIndex(index, copy);
      await setIndexEntries({ ...repository, env: { GIT_INDEX_FILE: next } }, changes);
      renameSync(next, index);
      isStaged = true;
    });
    return true;
  } catch (error) {
    if (isStaged && existsSync(old)) renameSync(old, index);
    else if (isStaged) rmSync(index);
    throw error;
  } finally {
    for (const path of [old, next, lock]) rmSync(path, { force: true });
  }
}
