import PQueue from "p-queue";
import { reasonOf } from "../../base/errors.js";
import { withoutCredentials } from "../../git/process.js";
import { listTips, moveRefs, type RefMove, type Tip } from "../../git/refs.js";
import { fetchBranch, moveRemoteRef, type Remote } from "../../git/remote.js";
import { branchesElsewhere, currentBranch, type Repository } from "../../git/repository.js";
import type { LiveSite } from "../../live/live-site.js";
import { WriteLock } from "../lock/write-lock.js";
import { Refusal } from "../refusals.js";
import { endKey } from "./preview-keys.js";

/**
 * The branches besides the served one: the checkout's own, or under `--follow` the remote's. Those are copied here, and a
 * change is made there first.
 */
export class Branches {
  /** What the branches' refs start with in this repository. */
  readonly prefix: string;
  readonly #live: LiveSite;
  readonly #remote: Remote | undefined;
  // A fetch that overlapped a change would put the copy back.
  readonly #turns = new PQueue({ concurrency: 1 });

  constructor(live: LiveSite, remote: Remote | undefined) {
    this.prefix = remote ? "refs/donabe/branches/" : "refs/heads/";
    this.#live = live;
    this.#remote = remote;
  }

  get repository(): Repository {
    const { repository } = this.#live.current;
    if (!repository)
      throw new Refusal("a proposal is a branch, and this folder is not a git repository; run git init there");
    return repository;
  }

  /** Lists the branches, the latest first, or only the one with the given name. */
  async list(name?: string): Promise<Tip[]> {
    const { repository } = this.#live.current;
    if (!repository || name === "" || name?.includes("\0")) return [];
    const [tips, served] = await Promise.all([listTips(repository, this.prefix, name), currentBranch(repository)]);
    return tips.filter((tip) => `refs/heads/${tip.name}` !== served);
  }

  async isCheckedOut(name: string): Promise<boolean> {
    return (await branchesElsewhere(this.repository, null)).includes(this.prefix + name);
  }

  /**
   * Moves, makes or deletes a branch if it is still at `from`. `alongWith` names refs of donabe's own that move with
   * it.
   */
  move(name: string, from: string | null, to: string | null, alongWith: readonly RefMove[] = []): Promise<void> {
    const [move, remote] = [{ ref: `refs/heads/${name}`, from, to }, this.#remote];
    if (!remote) return moveUnderLock(this.repository, [move, ...alongWith]);
    return this.#turns.add(async () => {
      await moveRemoteRef(remote, move).catch((error) => {
        throw new Refusal(
          `the remote did not take the change to ${name} (${withoutCredentials(reasonOf(error))}); try again`,
        );
      });
      await moveUnderLock(this.repository, [{ ref: this.prefix + name, to }, ...alongWith]);
    });
  }

  /** Gives the remote's branches that are new or have moved. */
  async fetch(): Promise<Tip[]> {
    const remote = this.#remote;
    if (!remote || this.#turns.size > 0) return [];
    return this.#turns.add(async () => {
      const before = new Map((await this.list()).map(({ name, commit }) => [name, commit]));
      await fetchBranch(remote, "refs/heads/*", `${this.prefix}*`);
      const after = await this.list();
      const kept = new Set(after.map(({ name }) => name));
      for (const [name, commit] of before) if (!kept.has(name)) endKey(this.repository, name, commit);
      return after.filter(({ name, commit }) => before.get(name) !== commit);
    });
  }

  onIdle(): Promise<void> {
    return this.#turns.onIdle();
  }
}

/** The journal lets the next start clear git's own locks, if this is cut short. */
export async function moveUnderLock(repository: Repository, moves: readonly RefMove[]): Promise<void> {
  const refs = moves.map(({ ref }) => ref);
  const lock = await WriteLock.acquire(repository, process.pid, refs);
  await moveRefs(lock.tracked, moves, "branch").finally(() => lock.release());
}
