import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf } from "../base/errors.js";
import { statOf } from "../files/blog-folder.js";
import { type Repository, statePath } from "../git/repository.js";
import { makeScratchFolder } from "./lock/journal.js";

/** A write that is turned down for the state of the checkout, and not for its content. */
export class Refusal extends Error {}

/** Someone else changed the checkout while a write was being prepared, so it is worth another try. */
export class Overtaken extends Refusal {}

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

/** The proposal that a request names has been published or discarded. */
export class ProposalEnded extends Refusal {}
