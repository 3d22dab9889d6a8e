import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { statOf } from "../files/blog-folder.js";
import { removeWithEmptyFolders } from "../files/remove-file.js";
import { refreshIndex, setIndexEntries } from "../git/checkout.js";
import { buildCommit, type Identity } from "../git/commit.js";
import { moveRefs } from "../git/refs.js";
import { currentBranch, findCommit, type Repository, statePath } from "../git/repository.js";
import type { Sites } from "../live/writer-access.js";
import type { Site } from "../site/site.js";
import { type Follower, savedRef } from "./follower.js";
import { type Changes, checkChanges } from "./gate.js";
import { WriteLock } from "./lock/write-lock.js";
import { refuseMidOperation, refuseWhileGitIsOpen } from "./obstacles.js";
import { requireBranch, requireContent, type Writer } from "./people/roles.js";

/** New content for some of the blog's files; null deletes one. */
export type FileWrites = ReadonlyMap<string, Buffer | null>;

export interface Edit {
  readonly files: FileWrites;
  readonly message: string;
}

/** Called while nothing else can write, so that what it reads from the site and the disk stays true. */
export type PlanEdit<Planned extends Edit> = (site: Site) => Promise<Planned> | Planned;

export interface Saved<Planned extends Edit> {
  readonly edit: Planned;
  readonly site: Site;
  /** Null if nothing changed, or if there is no repository. */
  readonly commit: string | null;
}

export const asChanges = ({ files }: Edit): Changes =>
  new Map([...files].map(([file, bytes]) => [file, bytes && { size: bytes.length, bytes }]));

/** Makes one commit of only the planned files and serves it. If that fails, the files and branch are as they were. */
export async function save<Planned extends Edit>(
  sites: Sites,
  plan: PlanEdit<Planned>,
  author: Writer,
  follower: Follower | undefined,
): Promise<Saved<Planned>> {
  const repository = await sites.loader.repository();
  if (repository && author.role !== "owner")
    requireBranch(author, (await currentBranch(repository))?.slice("refs/heads/".length) ?? "HEAD", true);
  const lock = repository && (await WriteLock.acquire(repository, process.pid, [savedRef]));
  try {
    const head = repository ? await findCommit(repository, "HEAD") : null;
    const site = await sites.onDisk(head);
    const edit = await plan(site);
    if (edit.files.size === 0) return { edit, commit: null, site };
    if (author.role !== "owner")
      requireContent(
        author,
        site,
        [...edit.files.keys()].map((file) => ({ file })),
      );
    await checkChanges(sites, site, asChanges(edit));

    let commit: string | null = null;
    if (repository && lock) commit = await commitEdit({ repository, lock, head, author, follower }, edit);
    else replaceFiles(site.place.dir, edit.files, undefined);
    // The save stands even if an older fault in the config or theme keeps it from being served.
    return {
      edit,
      commit,
      site: await sites.publish([...edit.files.keys()]).catch(() => sites.onDisk(commit ?? head)),
    };
  } finally {
    lock?.release();
  }
}

interface Committing {
  readonly repository: Repository;
  readonly lock: WriteLock;
  readonly head: string | null;
  readonly author: Identity;
  readonly follower: Follower | undefined;
}

async function commitEdit(
  { repository, lock, head, author, follower }: Committing,
  edit: Edit,
): Promise<string | null> {
  refuseMidOperation(repository);
  const files = new Map([...edit.files].map(([file, bytes]) => [repository.prefix + file, bytes]));
  const scratch = statePath(repository, "scratch");
  const built = await buildCommit(repository, head, files, edit.message, author);
  if (!built) {
    replaceFiles(repository.root, files, scratch);
    return null;
  }
  const marks = (await follower?.hasOnlySaves(head)) ? [savedRef] : [];
  const branch = await currentBranch(repository);
  await refuseWhileGitIsOpen(repository);
  lock.note({ move: { from: head, to: built.sha }, refs: [savedRef, ...(branch ? [branch] : [])] });

  // The branch moves first: after a crash the files can be brought up to it, and no uncommitted text is at risk.
  await moveRefs(
    repository,
    [{ ref: "HEAD", from: head, to: built.sha }, ...marks.map((ref) => ({ ref, to: built.sha }))],
    "save",
    lock.tracking,
  );
  let undo: (() => void) | undefined;
  try {
    undo = replaceFiles(repository.root, files, scratch);
    const entries = built.changes.map(({ path, after }) => ({ path, entry: after }));
    await setIndexEntries(repository, entries, built.sha.length, lock.tracking);
  } catch (error) {
    undo?.();
    await moveRefs(
      repository,
      ["HEAD", ...marks].map((ref) => ({ ref, to: head })),
      "undo a failed save",
      lock.tracking,
    );
    throw error;
  }
  // Only to spare the next git command the work.
  await refreshIndex(repository, lock.tracking).catch(() => {});
  return built.sha;
}

/** Writes all of the files or none, and returns the way back. */
function replaceFiles(root: string, files: FileWrites, scratch: string | undefined): () => void {
  const originals = new Map<string, Buffer | null>();
  const undo = (): void => {
    for (const [path, bytes] of originals) replaceFile(root, path, bytes, scratch);
  };
  try {
    for (const [path, bytes] of files) {
      const original = statOf(join(root, path)) ? readFileSync(join(root, path)) : null;
      if (original && bytes?.equals(original)) continue;
      replaceFile(root, path, bytes, scratch);
      originals.set(path, original);
    }
  } catch (error) {
    undo();
    throw error;
  }
  return undo;
}

/** By renaming, so that nobody ever reads half a file. */
function replaceFile(root: string, path: string, bytes: Buffer | null, scratch: string | undefined): void {
  if (!bytes) {
    removeWithEmptyFolders(root, path);
    return;
  }
  const target = join(root, path);
  mkdirSync(dirname(target), { recursive: true });
  const isSameDisk = scratch && statOf(scratch)?.dev === statOf(dirname(target))?.dev;
  const temporary = join(isSameDisk ? scratch : dirname(target), `.donabe-${randomUUID()}`);
  try {
    writeFileSync(temporary, bytes, { mode: statOf(target)?.mode });
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}
