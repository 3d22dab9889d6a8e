import { existsSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { isNewOrEmpty } from "../base/empty-folder.js";
import { orUndefined, reasonOf } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { formatProblem, ProblemsError } from "../content/problem.js";
import { buildMerge, configuredIdentity } from "../git/commit.js";
import { withoutCredentials } from "../git/process.js";
import { countOwnCommits, isAncestor, moveRefs } from "../git/refs.js";
import { clone, fetchBranch, moveRemoteRef, nameFirstBranch, type Remote, trackingRef } from "../git/remote.js";
import { currentBranch, findCommit, type Repository } from "../git/repository.js";
import type { Sites } from "../live/writer-access.js";
import { advance } from "./advance.js";
import type { FollowOptions } from "./follow-options.js";
import { Refusal } from "./refusals.js";
import { consentByTrailer } from "./side-effects.js";

/** Why the checkout differs from the remote. `reason` may be shown to anyone; `detail` is for the log. */
export interface FollowTrouble {
  readonly reason: string;
  readonly detail: string;
}

export const notAtRemote = ({ detail }: FollowTrouble): string =>
  `It is live here but has not reached the remote: ${detail}`;

const fetchedRef = "refs/donabe/fetched";
/** The remote's commit that was served last. What it holds is not local work, even after a forced push drops it. */
const followedRef = "refs/donabe/followed";
/** Equal to the branch while all of its local commits are the editor's, which may be merged and pushed unasked. */
export const savedRef = "refs/donabe/saved";

const locateRemote = (remote: string): string => (existsSync(remote) ? resolve(remote) : remote);

export async function cloneIfAbsent(dir: string, { remote, branch }: FollowOptions): Promise<void> {
  if (isNewOrEmpty(dir)) await clone(locateRemote(remote), resolve(dir), branch);
}

/** Keeps a checkout level with a branch of a remote. It never discards a local commit or edit. */
export class Follower {
  readonly remote: Remote;
  readonly #sites: Sites;
  readonly #repository: Repository;
  readonly #branch: string;
  readonly #log: Log;
  readonly #stopping = new AbortController();
  #trouble: FollowTrouble | undefined;

  static async open(sites: Sites, { remote, branch }: FollowOptions, log: Log): Promise<Follower> {
    const repository = await sites.loader.repository();
    if (!repository)
      throw new Error(`${sites.loader.place.dir} is not a git checkout; give --follow a new or empty folder`);
    if (branch && !(await findCommit(repository, "HEAD"))) await nameFirstBranch(repository.root, branch);
    const current = await currentBranch(repository);
    if (!current || (branch && current !== `refs/heads/${branch}`)) {
      throw new Error(`the checkout is not on ${branch ?? "a branch"}; switch to it, or give --follow a new folder`);
    }
    // Only donabe writes these refs, so a lock on one was left by a donabe that was killed.
    const folder = join(repository.commonDir, "refs/donabe");
    for (const name of orUndefined(() => readdirSync(folder, { recursive: true, encoding: "utf8" })) ?? [])
      if (name.endsWith(".lock")) rmSync(join(folder, name), { force: true });
    const tracking = (await findCommit(repository, followedRef))
      ? undefined
      : await trackingRef(repository, locateRemote(remote), current);
    const lastFetched = tracking && (await findCommit(repository, tracking));
    if (lastFetched) await moveRefs(repository, [{ ref: followedRef, to: lastFetched }], "follow");
    return new Follower(sites, repository, locateRemote(remote), current, log);
  }

  private constructor(sites: Sites, repository: Repository, address: string, branch: string, log: Log) {
    this.#sites = sites;
    this.#repository = repository;
    this.remote = { repository, address, signal: this.#stopping.signal };
    this.#branch = branch;
    this.#log = log;
  }

  get trouble(): FollowTrouble | undefined {
    return this.#trouble;
  }

  /** Whether a commit on top of `head` would leave the editor's saves as the only local commits. */
  async hasOnlySaves(head: string | null): Promise<boolean> {
    return !head || (await findCommit(this.#repository, savedRef)) === head || (await this.#countLocal(head)) === 0;
  }

  /** One round: fetch, serve what came, push the editor's saves. Calls must not overlap. */
  async sync(): Promise<void> {
    const before = this.#trouble;
    this.#trouble = await this.#level();
    if (this.#trouble?.detail === before?.detail || this.#stopping.signal.aborted) return;
    const remote = withoutCredentials(this.remote.address);
    if (this.#trouble) this.#log.error(`Not level with ${remote}: ${this.#trouble.reason}: ${this.#trouble.detail}`);
    else this.#log.info(`Level with ${remote} again`);
  }

  /** Gives up waiting for the remote. A change to the checkout that has begun is finished. */
  stop(): void {
    this.#stopping.abort();
  }

  async #level(): Promise<FollowTrouble | undefined> {
    let reason = "the remote cannot be fetched";
    try {
      if (!(await this.#fetch())) return await this.#seed();
      reason = "the checkout cannot be updated";
      const unpushed = await this.#serveFetched();
      reason = "a save has not reached the remote";
      return unpushed ? await this.#push(unpushed) : undefined;
    } catch (error) {
      if (error instanceof ProblemsError)
        return {
          reason: "the remote's newest commit would break the site",
          detail: error.problems.map(formatProblem).join(" | "),
        };
      return {
        reason: error instanceof Refusal ? "the checkout has work of its own" : reason,
        detail: withoutCredentials(reasonOf(error)),
      };
    }
  }

  /** Gives the commit that is served if it holds saves that the remote lacks. */
  async #serveFetched(): Promise<string | undefined> {
    const [repository, branch] = [this.#repository, this.#branch];
    const [from = null, fetched] = await Promise.all(["HEAD", fetchedRef].map((ref) => findCommit(repository, ref)));
    if (!fetched || (await currentBranch(repository)) !== branch) throw new Refusal(`it is no longer on ${branch}`);
    const hasLocal = from && from !== fetched && (await this.#countLocal(from)) > 0;
    const to = hasLocal ? await this.#withSaves(from, fetched) : fetched;
    const alongWith = [
      { ref: followedRef, to: fetched },
      ...(to === fetched || to === from ? [] : [{ ref: savedRef, to }]),
    ];
    if (to !== from) {
      const consent = consentByTrailer(repository, fetched);
      const move = { branch, from, to, alongWith, reason: "follow", consent };
      for (const line of (await advance(this.#sites, repository, move)).lines) this.#log.info(line);
    } else if ((await findCommit(repository, followedRef)) !== fetched) await moveRefs(repository, alongWith, "follow");
    return to === fetched ? undefined : to;
  }

  /** False if the remote has never had the branch. */
  async #fetch(): Promise<boolean> {
    try {
      await fetchBranch(this.remote, this.#branch, fetchedRef);
      return true;
    } catch (error) {
      if (!reasonOf(error).includes("find remote ref") || (await findCommit(this.#repository, followedRef)))
        throw error;
      return false;
    }
  }

  /** An empty remote starts with the editor's saves. */
  async #seed(): Promise<undefined> {
    const head = await findCommit(this.#repository, "HEAD");
    if (!(await this.hasOnlySaves(head))) throw new Refusal(`the remote has no ${this.#branch}; push it there by hand`);
    return head ? this.#push(head) : undefined;
  }

  async #push(commit: string): Promise<undefined> {
    await moveRemoteRef(this.remote, { ref: this.#branch, to: commit });
    await moveRefs(this.#repository, [{ ref: followedRef, to: commit }], "push");
  }

  async #countLocal(head: string): Promise<number> {
    const known = await Promise.all([followedRef, fetchedRef].map((ref) => findCommit(this.#repository, ref)));
    const commits = known.filter((commit) => commit !== null);
    return countOwnCommits(this.#repository, head, commits);
  }

  /** The commit that holds both the remote's work and the editor's. */
  async #withSaves(head: string, fetched: string): Promise<string> {
    const repository = this.#repository;
    const fix = "pull and push by hand in the served checkout";
    if ((await findCommit(repository, savedRef)) !== head)
      throw new Refusal(`it has commits that the remote lacks; ${fix}`);
    const followed = await findCommit(repository, followedRef);
    // Pushing now would bring back whatever the forced push removed.
    if (followed && !(await isAncestor(repository, followed, fetched)))
      throw new Refusal(`the remote was rewritten under an unpushed save; ${fix}`);
    if (await isAncestor(repository, fetched, head)) return head;
    const author = await configuredIdentity(repository.root);
    const message = "Merge edits made in the browser";
    const merge = await buildMerge(repository, { parents: [head, fetched], message, author });
    if ("conflicts" in merge) throw new Refusal(`an unpushed save conflicts with the remote; ${fix}`);
    return merge.commit;
  }
}
