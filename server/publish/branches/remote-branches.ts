import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import PQueue from "p-queue";
import { reasonOf } from "../../base/errors.js";
import { statOf } from "../../files/blog-folder.js";
import { withoutCredentials } from "../../git/process.js";
import type { RefMove, Tip } from "../../git/refs.js";
import { fetchBranch, moveRemoteRef } from "../../git/remote.js";
import type { Repository } from "../../git/repository.js";
import { Refusal } from "../refusals.js";
import { type Branches, type BranchMove, listBranches, moveUnderLock } from "./branches.js";
import { endKey } from "./preview-keys.js";

/** The branches of a remote that is followed. They are copied here, and a change is made there first. */
export class RemoteBranches implements Branches {
  readonly prefix = "refs/donabe/branches/";
  readonly #remote: string;
  // A fetch that overlapped a change would put the copy back.
  readonly #turns = new PQueue({ concurrency: 1 });
  readonly #stopping = new AbortController();

  constructor(repository: Repository, remote: string) {
    this.#remote = remote;
    // Only donabe writes these refs, so a lock on one was left by a donabe that was killed.
    const folder = join(repository.commonDir, this.prefix);
    const names = statOf(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
    for (const name of names) if (name.endsWith(".lock")) rmSync(join(folder, name), { force: true });
  }

  /** Gives the branches that are new or have moved. */
  async fetch(repository: Repository): Promise<Tip[]> {
    if (this.#turns.size > 0) return [];
    return this.#turns.add(async () => {
      const before = new Map((await listBranches(repository, this)).map(({ name, commit }) => [name, commit]));
      await fetchBranch(repository, this.#remote, "refs/heads/*", `${this.prefix}*`, this.#stopping.signal);
      const after = await listBranches(repository, this);
      const kept = new Set(after.map(({ name }) => name));
      for (const [name, commit] of before) if (!kept.has(name)) endKey(repository, name, commit);
      return after.filter(({ name, commit }) => before.get(name) !== commit);
    });
  }

  move(repository: Repository, { name, from, to }: BranchMove, alongWith: readonly RefMove[] = []): Promise<void> {
    return this.#turns.add(async () => {
      const ref = `refs/heads/${name}`;
      await moveRemoteRef(repository, this.#remote, { ref, from, to }, this.#stopping.signal).catch((error) => {
        throw new Refusal(
          `the remote did not take the change to ${name} (${withoutCredentials(reasonOf(error))}); try again`,
        );
      });
      await moveUnderLock(repository, [{ ref: this.prefix + name, to }, ...alongWith]);
    });
  }

  async close(): Promise<void> {
    this.#stopping.abort();
    await this.#turns.onIdle();
  }
}
