import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { statOf } from "../../files/blog-folder.js";
import { removeWithEmptyFolders } from "../../files/remove-file.js";
import {
  type Difference,
  differences,
  hashFiles,
  isPlainFile,
  readWholeBlob,
  refreshIndex,
  setIndexEntries,
  stagedBlobs,
  writeFromIndex,
} from "../../git/checkout.js";
import { isCommitUnderWay } from "../../git/commit.js";
import { findCommit, type Repository, statePath } from "../../git/repository.js";
import { removeQuarantine } from "../../git/upkeep.js";
import type { Journal } from "./journal.js";

// Git takes its locks within moments of the journal's last entry. A later one belongs to someone else.
const lockWindowMs = 30_000;

/**
 * Clears up after an interrupted write. The branch says whether it happened, and each file that it was changing is
 * brought level with that, unless the file holds something that the write did not put there.
 */
export async function recoverFromCrash(tracked: Repository, journal: Journal, lastEntry: number): Promise<void> {
  const { gitDir, commonDir } = tracked;
  const locks = [
    ...(journal.move ? [join(gitDir, "index"), join(gitDir, "HEAD")] : []),
    // With reftable, one lock covers every ref.
    ...new Set([gitDir, commonDir].map((folder) => join(folder, "reftable/tables.list"))),
    ...[...journal.refs, "packed-refs"].map((ref) => join(commonDir, ref)),
  ];
  for (const lock of locks.map((path) => `${path}.lock`)) {
    const stats = statOf(lock);
    if (stats && Math.min(stats.birthtimeMs || Infinity, stats.mtimeMs) < lastEntry + lockWindowMs) rmSync(lock);
  }
  const scratch = statePath(tracked, "scratch");
  for (const name of readdirSync(scratch)) if (!isCommitUnderWay(name)) rmSync(join(scratch, name), { force: true });
  if (journal.quarantine) removeQuarantine(tracked, journal.quarantine);
  await matchFilesToBranch(tracked, journal);
}

export async function matchFilesToBranch(tracked: Repository, { move, movesBranchFirst }: Journal): Promise<void> {
  if (!move) return;
  const { from, to } = move;
  // Only the commands that write go into the journal, since its time says whose git's locks are.
  const repository = { ...tracked, onSpawn: undefined };
  const head = await findCommit(repository, "HEAD");
  // If the author has committed since, the files are theirs. If the push's objects never arrived, none was touched.
  if ((head !== from && head !== to) || !(await findCommit(repository, to))) return;
  const staged = await stagedBlobs(repository);
  // Anything else in the index was staged by the author.
  const changes = (await differences(repository, from, to)).filter(({ path, before, after }) =>
    [before?.blob, after?.blob].includes(staged.get(path)),
  );
  const wanted = (change: Difference) => (head === to ? change.after : change.before);

  const ours = movesBranchFirst && head === from ? [] : await leftByWrite(repository, changes);
  // These files are removed first, because on a full disk that makes room for the rest.
  for (const { path } of ours) removeWithEmptyFolders(repository.root, path);
  const entries = changes.map((change) => ({ ...change, after: wanted(change) }));
  await setIndexEntries(tracked, entries);
  const rewritten = ours.filter(wanted).map(({ path }) => path);
  await writeFromIndex(tracked, rewritten);
  await refreshIndex(tracked);
}

/** The changes whose file is absent, or holds the old text, the new text or the start of one. */
async function leftByWrite(repository: Repository, changes: readonly Difference[]): Promise<Difference[]> {
  const states = changes.map((change) => ({ change, stats: statOf(join(repository.root, change.path)) }));
  const files = states.filter(({ stats }) => stats?.isFile());
  const paths = files.map(({ change }) => change.path);
  const blobs = await hashFiles(repository, paths);
  const ours = states
    .filter(({ change, stats }) => {
      const isLink = [change.before, change.after].some((entry) => entry?.mode === "120000");
      const wasFolder = stats?.isDirectory() && changes.some(({ path }) => path.startsWith(`${change.path}/`));
      return !stats || wasFolder || (isLink && stats.isSymbolicLink());
    })
    .map(({ change }) => change);
  for (const [index, { change, stats }] of files.entries()) {
    const entries = [change.before, change.after].filter(isPlainFile);
    let isOurs = entries.some(({ blob }) => blob === blobs[index]);
    // A write that is cut short ends on a block boundary.
    for (const { blob } of isOurs || (stats?.size ?? 1) % 512 !== 0 ? [] : entries) {
      const start = readFileSync(join(repository.root, change.path));
      isOurs ||= (await readWholeBlob(repository, blob)).subarray(0, start.length).equals(start);
    }
    if (isOurs) ours.push(change);
  }
  return ours;
}
