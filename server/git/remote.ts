import { fillEmptyFolder } from "../base/empty-folder.js";
import { excludeLostAndFound } from "./exclude.js";
import { GitError, gitLine, gitRecords, runGit } from "./process.js";
import type { RefMove } from "./refs.js";
import type { Repository } from "./repository.js";

/** `dir` is new or empty. */
export async function clone(remote: string, dir: string, branch: string | undefined): Promise<void> {
  await fillEmptyFolder(dir, async (target) => {
    const cloneWith = (...options: string[]): Promise<unknown> =>
      runGit(dir, ["clone", "--origin=origin", "--progress", ...options, "--", remote, target]);
    try {
      await cloneWith(...(branch ? [`--branch=${branch}`] : []));
    } catch (error) {
      // A remote that has other branches makes it likely that the name was mistyped.
      const isMissing = branch && error instanceof GitError && error.message.includes("not found in upstream");
      if (!isMissing || (await gitLine(dir, ["ls-remote", "--heads", "--", remote]))) throw error;
      await cloneWith(
        `--config=branch.${branch}.remote=origin`,
        `--config=branch.${branch}.merge=refs/heads/${branch}`,
      );
      await nameFirstBranch(target, branch);
    }
    await runGit(target, ["remote", "set-url", "--", "origin", withoutPassword(remote)]);
  });
  excludeLostAndFound(dir);
}

/** If a checkout has no branch yet, its first commit will go to `branch`. Any other checkout stays as it is. */
export async function nameFirstBranch(dir: string, branch: string): Promise<void> {
  const isUnborn = (await runGit(dir, ["rev-parse", "-q", "--verify", "HEAD"], { allow: [1] })).code === 1;
  if (isUnborn && !(await gitLine(dir, ["for-each-ref", "--count=1", "refs/heads"])))
    await runGit(dir, ["symbolic-ref", "HEAD", `refs/heads/${branch}`]);
}

function withoutPassword(remote: string): string {
  return /^https?:/i.test(remote) && URL.canParse(remote)
    ? Object.assign(new URL(remote), { username: "", password: "" }).href
    : remote;
}

/** The ref in which git itself tracks `branch` of a remote, if the checkout knows that remote by a name. */
export async function trackingRef(repository: Repository, remote: string, branch: string): Promise<string | undefined> {
  const query = ["config", "-z", "--get-regexp", "^remote\\..*\\.url$"];
  const settings = await gitRecords(repository, query, { allow: [1] });
  const remotes = settings.map((setting) => /^remote\.(.*)\.url\n(.*)$/s.exec(setting) ?? []);
  const [, name] =
    remotes.find(([, name, url = ""]) => name === remote || withoutPassword(url) === withoutPassword(remote)) ?? [];
  return name && branch.replace("refs/heads/", `refs/remotes/${name}/`);
}

/** Another repository, as a checkout reaches it. */
export interface Remote {
  readonly repository: Repository;
  /** A URL, a path, or the name of one of the checkout's remotes. */
  readonly address: string;
  /** Aborting this signal stops any git command that is waiting for the remote. */
  readonly signal: AbortSignal;
}

/** Fetches a branch into `ref`, even if it was rewritten. With a `*` in both, it fetches all and drops those that are gone. */
export async function fetchBranch({ repository, address, signal }: Remote, branch: string, ref: string): Promise<void> {
  const options = ["--progress", "--no-tags", "--no-write-fetch-head", "--no-recurse-submodules"];
  if (ref.endsWith("*")) options.push("--prune");
  await runGit(repository, ["fetch", ...options, "--", address, `+${branch}:${ref}`], { signal });
}

/**
 * Moves, makes or deletes one of the remote's refs. If `from` is given, the push is forced, but only while the ref is
 * still at `from`.
 */
export async function moveRemoteRef({ repository, address, signal }: Remote, move: RefMove): Promise<void> {
  const { ref, from, to } = move;
  const lease = from === undefined ? [] : [`--force-with-lease=${ref}:${from ?? ""}`];
  await runGit(repository, ["push", "--no-recurse-submodules", ...lease, "--", address, `${to ?? ""}:${ref}`], {
    signal,
  });
}
