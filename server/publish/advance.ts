// Moving the served branch to another commit. Git does the moving for a push, and donabe for a fetch or a proposal.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { namedFiles } from "../content/problem-report.js";
import { statOf } from "../files/blog-folder.js";
import { type Difference, differences, switchFiles, uncommittedFiles } from "../git/checkout.js";
import { moveRefs, type RefMove } from "../git/refs.js";
import { findCommit, type Repository } from "../git/repository.js";
import type { Sites } from "../live/writer-access.js";
import type { ReaderChanges } from "../site/changes/types.js";
import type { Site } from "../site/site.js";
import { passGate } from "./gate.js";
import { recover, WriteLock } from "./lock/write-lock.js";
import { Overtaken, Refusal, refuseWhileGitIsOpen } from "./refusals.js";
import { type Consent, rehearseCommit } from "./rehearsal.js";
import { describeWrite } from "./report.js";

interface ServedMove {
  readonly branch: string;
  readonly from: string | null;
  readonly to: string;
  /** If set, an uncommitted edit is in the way even in a file that the move does not change. */
  readonly needsCleanFiles?: boolean;
}

/** Checks a move with `pass`, refuses it if edits are in its way, and then notes it in the journal. No branch moves. */
export async function prepareMove<Passed>(
  sites: Sites,
  repository: Repository,
  lock: WriteLock,
  { branch, from, to, needsCleanFiles }: ServedMove,
  pass: (site: Site, changed: readonly Difference[]) => Promise<Passed>,
): Promise<Passed> {
  const listing = differences(repository, from, to);
  const passing = Promise.all([sites.onDisk(from), listing]).then(([site, changed]) => pass(site, changed));
  const [{ edited, unnormalised }, changed, passed] = await Promise.all([
    uncommittedFiles(repository),
    listing,
    passing,
  ]);
  const touched = new Set(changed.map(({ path }) => path));
  refuseToOverwrite(repository, needsCleanFiles ? edited : edited.filter((path) => touched.has(path)), changed);
  await refuseWhileGitIsOpen(repository);
  lock.note({ move: { from, to }, branch });
  // Git would refuse to overwrite these files. The journal brings them back if the move fails.
  for (const path of unnormalised) if (touched.has(path)) rmSync(join(repository.root, path), { force: true });
  return passed;
}

/** Refuses if there are `edited` files, or files outside git where `changes` would add one. */
function refuseToOverwrite(repository: Repository, edited: readonly string[], changes: readonly Difference[]): void {
  // On a file system that ignores case, a file renamed only in case seems to be in its own way.
  const removed = new Set(changes.filter(({ after }) => !after).map(({ path }) => path.toLowerCase()));
  const untracked = changes
    .filter(({ path, before }) => !before && !removed.has(path.toLowerCase()))
    .filter(({ path }) => statOf(join(repository.root, path))?.isDirectory() === false);
  const files = [...new Set([...edited, ...untracked.map(({ path }) => path)])];
  if (files.length === 0) return;
  throw new Refusal(
    `the served checkout has uncommitted edits to ${namedFiles(files)}; commit them there, or put them aside with git stash -u, and try again`,
  );
}

interface Advance extends ServedMove {
  /** Refs that move with the branch or not at all. */
  readonly alongWith: readonly RefMove[];
  /** The message for git's reflog. */
  readonly reason: string;
  readonly consent: Consent;
}

export interface Advanced {
  readonly changes: ReaderChanges;
  /** The report, as a push would print it. */
  readonly lines: readonly string[];
}

/** Checks a commit that is already in the repository, then serves it. Edits to other files stay as they are. */
export async function advance(sites: Sites, repository: Repository, move: Advance): Promise<Advanced> {
  const { branch, from, to, alongWith, reason, consent } = move;
  const lock = await WriteLock.acquire(repository, process.pid, [branch, ...alongWith.map(({ ref }) => ref)]);
  let hasMoved = false;
  try {
    if ((await findCommit(repository, "HEAD")) !== from)
      throw new Overtaken("the checkout changed meanwhile; it is tried again");
    const { before, written, changes } = await prepareMove(sites, repository, lock, move, async (site, changed) =>
      passGate(await rehearseCommit(sites, site, { repository, commit: to }, changed), consent),
    );
    await switchFiles(lock.tracked, from, to);
    await moveRefs(lock.tracked, [{ ref: branch, from, to }, ...alongWith], reason);
    hasMoved = true;
    const files = [...written.keys()];
    return { changes, lines: await describeWrite(() => before, await sites.publish(files), files) };
  } finally {
    if (lock.journal.move && !hasMoved) {
      lock.abandon();
      await recover(repository).catch(() => {});
    } else lock.release();
  }
}
