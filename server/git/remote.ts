import { randomUUID } from "node:crypto";
import { mkdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { gitRecords, runGit } from "./process.js";
import type { RefMove } from "./refs.js";
import type { Repository } from "./repository.js";

/** Clones beside `dir` and renames, so that an interrupted clone leaves nothing that looks like a blog. */
export async function clone(remote: string, dir: string, branch: string | undefined): Promise<void> {
  const scratch = join(dirname(dir), `.${basename(dir)}-${randomUUID()}`);
  const into = async (target: string): Promise<void> => {
    await runGit(dirname(dir), [
      "clone",
      "--origin=origin",
      "--progress",
      ...(branch ? [`--branch=${branch}`] : []),
      "--",
      remote,
      target,
    ]);
    await runGit(target, ["remote", "set-url", "--", "origin", withoutPassword(remote)]);
  };
  // An empty folder that is already there may be a mount point, or lie in a folder that is closed to us.
  if ((await mkdir(dir, { recursive: true })) === undefined) return into(dir);
  try {
    await rm(dir, { recursive: true });
    await into(scratch);
    await rename(scratch, dir);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function withoutPassword(remote: string): string {
  return /^https?:/i.test(remote) && URL.canParse(remote)
    ? Object.assign(new URL(remote), { username: "", password: "" }).href
    : remote;
}

/** The ref in which git itself tracks `branch` of a remote, if the checkout knows that remote by a name. */
export async function trackingRef(repository: Repository, remote: string, branch: string): Promise<string | undefined> {
  const settings = await gitRecords(repository.root, ["config", "-z", "--get-regexp", "^remote\\..*\\.url$"], {
    allow: [1],
  });
  const remotes = settings.map((setting) => /^remote\.(.*)\.url\n(.*)$/s.exec(setting) ?? []);
  const [, name] =
    remotes.find(([, name, url = ""]) => name === remote || withoutPassword(url) === withoutPassword(remote)) ?? [];
  return name && branch.replace("refs/heads/", `refs/remotes/${name}/`);
}

/** Fetches a branch into `ref`, even if it was rewritten. With a `*` in both, it fetches all and drops those that are gone. */
export async function fetchBranch(
  repository: Repository,
  remote: string,
  branch: string,
  ref: string,
  signal: AbortSignal,
): Promise<void> {
  const options = ["--progress", "--no-tags", "--no-write-fetch-head", "--no-recurse-submodules"];
  if (ref.endsWith("*")) options.push("--prune");
  await runGit(repository.root, ["fetch", ...options, "--", remote, `+${branch}:${ref}`], { signal });
}

/** Moves, makes or deletes one of the remote's refs, if it is still at `from`. */
export async function moveRemoteRef(
  repository: Repository,
  remote: string,
  { ref, from, to }: RefMove,
  signal: AbortSignal,
): Promise<void> {
  const options = ["--no-recurse-submodules", `--force-with-lease=${ref}:${from ?? ""}`];
  await runGit(repository.root, ["push", ...options, "--", remote, `${to ?? ""}:${ref}`], { signal });
}

export async function pushCommit(
  repository: Repository,
  remote: string,
  commit: string,
  branch: string,
  signal: AbortSignal,
): Promise<void> {
  await runGit(repository.root, ["push", "--no-recurse-submodules", "--", remote, `${commit}:${branch}`], { signal });
}
