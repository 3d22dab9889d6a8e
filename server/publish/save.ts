import { relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf } from "../base/errors.js";
import { quoted } from "../content/problem.js";
import { ChangedFileError, Replacement } from "../files/replace-files.js";
import { refreshIndex } from "../git/checkout.js";
import { withIndexLocked } from "../git/index-lock.js";
import { branchName, moveRefs } from "../git/refs.js";
import { currentBranch, findCommit, type Repository, statePath } from "../git/repository.js";
import { isAsOnDisk, type Sites } from "../live/writer-access.js";
import type { ReaderChanges } from "../site/changes/types.js";
import { asChanges, type Built, buildEdit, type Edit, filesOf, type PlanEdit, type Saved } from "./edit.js";
import { type Follower, savedRef } from "./follower.js";
import { passGate } from "./gate.js";
import { WriteLock } from "./lock/write-lock.js";
import { requireBranch, requireContent, type Writer } from "./people/roles.js";
import { gitIsOpen, Overtaken, refuseMidOperation, refuseWhileGitIsOpen } from "./refusals.js";
import { type Consent, rehearse } from "./rehearsal.js";

export interface Save<Planned extends Edit> {
  readonly plan: PlanEdit<Planned>;
  /** The files that the plan is known to read. */
  readonly about: readonly string[];
  readonly author: Writer;
  consentTo(edit: Planned): Consent;
}

export interface SavedLive<Planned extends Edit> extends Saved<Planned> {
  /** What changed for readers, or undefined if nothing was written. */
  readonly changes: ReaderChanges | undefined;
  /** Copies of files that another program rewrote in the very moment of the save. */
  readonly rescued: readonly string[];
}

interface SaveServices {
  readonly sites: Sites;
  readonly follower: Follower | undefined;
  /** Undefined without a repository. */
  readonly lock: WriteLock | undefined;
  /** The files to look at before planning. Each try adds those that it meant to write. */
  readonly watched: Set<string>;
}

const mostTries = 8;

/** Commits only the planned files and serves them. If that fails, the files and the branch are as they were. */
export async function save<Planned extends Edit>(
  sites: Sites,
  request: Save<Planned>,
  follower: Follower | undefined,
): Promise<SavedLive<Planned>> {
  const repository = await sites.loader.repository();
  if (repository && request.author.role !== "owner")
    requireBranch(request.author, branchName((await currentBranch(repository)) ?? "HEAD"), true);
  const lock = repository && (await WriteLock.acquire(repository, process.pid, [savedRef]));
  const saving = { sites, follower, lock, watched: new Set(request.about) };
  try {
    for (let tries = 1; ; tries++) {
      try {
        return await trySave(saving, request);
      } catch (cause) {
        const error = cause instanceof ChangedFileError ? keepsChanging(cause.message) : cause;
        if (!(error instanceof Overtaken) || tries === mostTries) throw error;
        await sleep(20 * tries);
      }
    }
  } finally {
    lock?.release();
  }
}

async function trySave<Planned extends Edit>(
  { sites, follower, lock, watched }: SaveServices,
  { plan, author, consentTo }: Save<Planned>,
): Promise<SavedLive<Planned>> {
  const repository = lock?.repository;
  const head = repository ? await findCommit(repository, "HEAD") : null;
  const before = await sites.onDisk(head, [...watched]);
  const edit = await plan(before);
  const files = filesOf(edit);
  const paths = [...files.keys()];
  if (paths.length === 0) return { edit, before, site: before, commit: null, changes: undefined, rescued: [] };
  if (author.role !== "owner") requireContent(author, before, paths);
  if (repository) refuseMidOperation(repository);
  for (const file of paths) watched.add(file);

  const replacement = new Replacement(before.place.dir, repository && statePath(repository, "scratch"));
  try {
    await replacement.hold(files);
    // The plan read these files after the site did, so if they are still the site's, they are the plan's too.
    const changed = paths.find((file) => !isAsOnDisk(before, file));
    if (changed) throw new ChangedFileError(changed);
    const built = repository && (await buildEdit(repository, head, edit, author));
    const at = repository && built && { repository, commit: built.sha };
    const rehearsal = await rehearse(sites, { before, written: asChanges(files), at, moves: edit.moves });
    await passGate(rehearsal, consentTo(edit));
    if (lock && built) await checkOut(lock, built, replacement, await follower?.hasOnlySaves(head));
    else replacement.apply();
    const commit = built?.sha ?? null;
    // The save stands even if an older fault in the config or theme keeps it from being served.
    const site = await sites.publish(paths).catch(() => sites.onDisk(commit ?? head));
    return { edit, before, site, commit, changes: rehearsal.changes, rescued: replacement.rescueLateWrites() };
  } finally {
    replacement.close();
  }
}

/**
 * Brings the index, the branch and the files to a commit, under git's own lock. The index comes first, so that a
 * `git commit` which finds the new branch cannot find the old index and undo the save. The files come last, so that a
 * crash puts no uncommitted text at risk. With `isMarked`, the ref of the editor's saves moves with the branch.
 */
async function checkOut(lock: WriteLock, built: Built, replacement: Replacement, isMarked = false): Promise<void> {
  const { repository, tracked } = lock;
  const head = built.parent;
  const marks = isMarked ? [savedRef] : [];
  const branch = await currentBranch(repository);
  await refuseWhileGitIsOpen(repository);
  const refs = branch ? [savedRef, branch] : [savedRef];
  lock.note({ move: { from: head, to: built.sha }, movesBranchFirst: true, refs });
  const move = (from: string | null, to: string | null, reason: string): Promise<void> =>
    moveRefs(tracked, [{ ref: "HEAD", from, to }, ...marks.map((ref) => ({ ref, to }))], reason);
  try {
    const wasFree = await withIndexLocked(tracked, async (stage) => {
      if ((await findCommit(repository, "HEAD")) !== head) throw new Overtaken(keepsCommitting);
      replacement.requireUnchanged();
      await stage(built.changes);
      await move(head, built.sha, "save").catch((error) => {
        throw asOvertaken(repository, error);
      });
      try {
        replacement.apply();
      } catch (error) {
        await move(built.sha, head, "undo a failed save");
        throw error;
      }
    });
    if (!wasFree) throw new Overtaken(gitIsOpen(".git/index.lock"));
  } catch (error) {
    lock.note({ move: undefined });
    throw error;
  }
  // Refreshing only spares the next git command that work, so a failure does not matter.
  await refreshIndex(tracked).catch(() => {});
}

const keepsChanging = (file: string): Overtaken =>
  new Overtaken(`${quoted(file)} keeps changing on the server's disk; try again when that has ended`);
const keepsCommitting = "commits keep being made in the served checkout; try again when that has ended";

/** Git's refusal to move a branch, if it is that someone else is moving it or has moved it. */
function asOvertaken({ root }: Repository, error: unknown): unknown {
  const lockFile = /Unable to create '(.+\.lock)': File exists/.exec(reasonOf(error))?.[1];
  if (lockFile) return new Overtaken(gitIsOpen(relative(root, lockFile)));
  return /but expected|reference already exists/.test(reasonOf(error)) ? new Overtaken(keepsCommitting) : error;
}
