import { randomUUID } from "node:crypto";
import { copyFileSync, existsSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hasCode } from "../base/errors.js";
import type { Difference } from "./checkout.js";
import { setIndexEntries } from "./checkout.js";
import type { RunOptions } from "./process.js";
import type { Repository } from "./repository.js";
import { statePath } from "./repository.js";

/** Does nothing before the first file is staged, when there is no index. */
export function copyIndex(index: string, copy: string): void {
  const stats = statSync(index, { throwIfNoEntry: false });
  if (!stats) return;
  copyFileSync(index, copy);
  // By the index's own time git knows which files may have changed unseen.
  utimesSync(copy, stats.atime, stats.mtime);
}

/** Git's own lock on the index. While it is held, no git command can stage or commit in this checkout. */
export class IndexLock {
  readonly #repository: Repository;
  readonly #index: string;
  readonly #old: string;
  readonly #next: string;
  #isStaged = false;

  /** Undefined if someone else has it. */
  static take(repository: Repository): IndexLock | undefined {
    try {
      writeFileSync(join(repository.gitDir, "index.lock"), "", { flag: "wx" });
      return new IndexLock(repository);
    } catch (error) {
      if (hasCode(error, "EEXIST")) return undefined;
      throw error;
    }
  }

  private constructor(repository: Repository) {
    const scratch = statePath(repository, `scratch/index-${randomUUID()}`);
    this.#repository = repository;
    this.#index = join(repository.gitDir, "index");
    [this.#old, this.#next] = [`${scratch}-old`, `${scratch}-next`];
  }

  /** Git changes a copy, since it would wait for this lock itself. */
  async stage(changes: readonly Difference[], idLength: number, options: RunOptions): Promise<void> {
    for (const copy of [this.#old, this.#next]) copyIndex(this.#index, copy);
    await setIndexEntries({ ...this.#repository, env: { GIT_INDEX_FILE: this.#next } }, changes, idLength, options);
    renameSync(this.#next, this.#index);
    this.#isStaged = true;
  }

  unstage(): void {
    if (!this.#isStaged) return;
    if (existsSync(this.#old)) renameSync(this.#old, this.#index);
    else rmSync(this.#index);
  }

  release(): void {
    for (const path of [this.#old, this.#next, `${this.#index}.lock`]) rmSync(path, { force: true });
  }
}
