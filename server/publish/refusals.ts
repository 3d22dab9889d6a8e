import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf } from "../base/errors.js";
import { quoted } from "../content/problem.js";
import { statOf } from "../files/blog-folder.js";
import type { Difference } from "../git/checkout.js";
import { type Repository, statePath } from "../git/repository.js";
import { makeScratchFolder } from "./lock/journal.js";

/** A write that is turned down for the state of the checkout, and not for its content. */
export class Refusal extends Error {}

/** Someone else changed the checkout while a write was being prepared, so it is worth another try. */
export class Overtaken extends Refusal {}

/** Refuses if there are `edited` files, or files outside git where `changes` would add one. */
export function refuseToOverwrite(
  repository: Repository,
  edited: readonly string[],
  changes: readonly Difference[],
): void {
  // On a file system that ignores case, a file renamed only in case seems to be in its own way.
  const removed = new Set(changes.filter(({ after }) => !after).map(({ path }) => path.toLowerCase()));
  const untracked = changes
    .filter(({ path, before }) => !before && !removed.has(path.toLowerCase()))
    .filter(({ path }) => statOf(join(repository.root, path))?.isDirectory() === false);
  const files = [...new Set([...edited, ...untracked.map(({ path }) => path)])];
  if (files.length === 0) return;
  const named = files.slice(0, 20).map(quoted).join(", ") + (files.length > 20 ? ` and ${files.length - 20} more` : "");
  throw new Refusal(`the served checkout has uncommitted edits to ${named}; commit or discard them there first`);
}

/**
 * Removes those of the `unnormalised` files that `changes` replace, since git would refuse to overwrite them. The move
 * must be in the journal first, which brings them back if it fails.
 */
export function clearWay(
  repository: Repository,
  unnormalised: readonly string[],
  changes: readonly Difference[],
): void {
  const replaced = new Set(changes.map(({ path }) => path));
  for (const path of unnormalised) if (replaced.has(path)) rmSync(join(repository.root, path), { force: true });
}

/** A lock that is there before a write starts is someone else's, and clearing up after the write must not remove it. */
export async function refuseWhileGitIsOpen(repository: Repository): Promise<void> {
  // An editor's `git status` holds it for a moment now and then, and a commit for longer.
  for (let tries = 0; tries < 200; tries++) {
    if (!statOf(join(repository.gitDir, "index.lock"))) return;
    await sleep(15);
  }
  throw new Refusal(gitIsOpen(".git/index.lock"));
}

export const gitIsOpen = (lock: string): string =>
  `a git command is at work in the served checkout; let it finish, or delete ${lock} there if none is`;

export function requireWritable(repository: Repository): void {
  const probe = statePath(repository, "scratch/probe");
  try {
    makeScratchFolder(repository);
    writeFileSync(probe, "x");
    rmSync(probe, { force: true });
  } catch (error) {
    throw new Error(`The server cannot write to its disk, so it takes no pushes: ${reasonOf(error)}`);
  }
}

/** Git would rewrite the files for a branch that is being rebased, though HEAD is not on it. */
export function refuseMidOperation(repository: Repository): void {
  if (
    !["MERGE_HEAD", "rebase-merge", "rebase-apply", "BISECT_LOG"].some((name) => statOf(join(repository.gitDir, name)))
  )
    return;
  throw new Refusal(
    "the served checkout is in the middle of a merge, rebase or bisect; finish or abort it there first",
  );
}
