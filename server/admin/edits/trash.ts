// The trash is git's history: the posts that were deleted, and have not come back.

import { memo } from "../../base/memo.js";
import { decodeText } from "../../content/encoding.js";
import { below, joinPath, lastPartOf } from "../../files/file-paths.js";
import { differences, isPlainFile } from "../../git/checkout.js";
import type { History } from "../../git/history/history-reader.js";
import type { Commit } from "../../git/history/log.js";
import type { Version } from "../../git/history/version-graph.js";
import { lineageOf } from "../../git/history/version-graph.js";
import { runGit } from "../../git/process.js";
import type { Repository } from "../../git/repository.js";
import { inBlog } from "../../git/repository.js";
import { readWhole } from "../../site/file-content.js";
import { nameFile } from "../../site/posts/name-from-file.js";
import { foldersOfPost } from "../../site/posts/own-folders.js";
import type { Site } from "../../site/site.js";
import { EditError } from "../errors.js";
import { withDraftFlag } from "../metadata/draft-flag.js";
import { draftMarkOf } from "../metadata/draft-mark.js";
import { freeFileFor, nameOfFile } from "./destinations.js";
import { checkFree, isThere } from "./editable.js";
import { freePathFor } from "./own-files.js";
import type { PostEdit } from "./post-edit.js";
import { addressFrom, withAddressReplaced, withUploadMoved } from "./relative-links.js";
import { inFormOf } from "./saved-form.js";

export interface Deleted {
  readonly file: string;
  /** The commit that deleted the post. */
  readonly commit: Commit;
  /** Its last text. */
  readonly blob: string;
}

/** Every deletion that a path has seen, newest first. A move leaves none, since it takes the history along. */
function* deletionsAt(history: History, path: string): Generator<Version> {
  let version = history.versionOf(path);
  while (version) {
    if (version.blob === null && version.parents.length > 0) yield version;
    const start = [...lineageOf(version)].find(({ replaces, path: then }) => replaces && then === path);
    const [before] = start?.node.commit.parents ?? [];
    version = before ? history.versionAt(before, path) : undefined;
  }
}

/** The deleted posts that have not come back, the most recently deleted first. */
export const trashOf = memo(({ record, format, catalog }: Site): Deleted[] => {
  if (!record) return [];
  const { history, root } = record;
  const found = [...history.paths()].flatMap((path) => {
    const file = path.slice(root.length);
    if (!path.startsWith(root) || !format.kindOf(file)) return [];
    return [...deletionsAt(history, path)].flatMap(({ node: { commit }, parents, submodule }) => {
      const blob = parents[0]?.blob;
      return blob && !submodule ? { file, commit, blob } : [];
    });
  });
  // A post whose name was taken has come back under another name, so it is known by the message of its first commit.
  const back = new Set(catalog.everything.flatMap(({ revisions }) => revisions.at(-1)?.commit.subject ?? []));
  return found.filter((one) => !back.has(messageFor(one))).sort((a, b) => b.commit.date - a.commit.date);
});

const messageFor = ({ file, commit }: Deleted): string =>
  `Bring back ${lastPartOf(file)} from ${commit.sha.slice(0, 7)}`;

/** Reads a blob as a checkout would write it, so that a file in Git LFS gives its content and not its pointer. */
async function readAsItWas(repository: Repository, path: string, blob: string): Promise<Buffer> {
  return (await runGit(repository, ["cat-file", "--filters", `--path=${path}`, blob])).output;
}

/** The files that were deleted with a post, for its return at `to`, and its text with its links as they must be there. */
export async function filesComingBack(
  site: Site,
  { file, commit }: Deleted,
  to: string,
  text: string,
): Promise<{ files: Map<string, Buffer>; text: string }> {
  const { repository, format, config } = site;
  const files = new Map<string, Buffer>();
  if (!repository) return { files, text };
  const placeOf = (post: string) => ({ file: post, ownFolder: nameFile(post, "article", undefined, config).ownFolder });
  const [folders, next] = [foldersOfPost(format, placeOf(file)), foldersOfPost(format, placeOf(to))];
  let relinked = text;
  const changes = await differences(repository, commit.parents[0] ?? null, commit.sha);
  const others = changes
    .map(({ path }) => inBlog(repository, path))
    .filter((other) => other !== file && format.kindOf(other));
  const isAlone = (folder: string): boolean => !others.some((other) => below(folder, other));
  for (const { path, before, after } of changes) {
    const old = inBlog(repository, path);
    const at = folders.findIndex((folder) => below(folder, old));
    const isNamed = withAddressReplaced(text, addressFrom(file, old), "") !== text;
    const isOwn = isNamed || (at >= 0 && isAlone(folders[at] ?? ""));
    if (after || !isPlainFile(before) || !isOwn || format.kindOf(old) || !format.isContent(old)) continue;
    const bytes = await readAsItWas(repository, path, before.blob);
    const wanted = at < 0 ? old : joinPath(next[at] ?? "", below(folders[at] ?? "", old) ?? "");
    const free = await freePathFor(site, wanted, bytes, readWhole);
    if (!site.files.has(free)) files.set(free, bytes);
    if (free !== old)
      relinked = withUploadMoved(site, relinked, { address: addressFrom(file, old), file: old }, to, free);
  }
  return { files, text: relinked };
}

/**
 * Plans a post's return from the trash; `commit` is the commit that deleted it. Only an immediate undo publishes the
 * post without asking, since otherwise much else may have changed.
 */
export async function planUndelete(
  site: Site,
  asked: { file: string; commit: string; undo?: string | undefined },
  live: Site,
): Promise<PostEdit> {
  const deleted = trashOf(live).find(({ file, commit }) => file === asked.file && commit.sha === asked.commit);
  const { repository } = site;
  if (!deleted || !repository) throw new EditError("missing", "That post is not in the trash; it may be back already");
  const isTaken = isThere(site, deleted.file);
  const file = isTaken ? freeFileFor(site, deleted.file, nameOfFile(site, deleted.file)) : deleted.file;
  await checkFree(site, file);
  const bytes = await readAsItWas(repository, repository.prefix + deleted.file, deleted.blob);
  const { files, text } = await filesComingBack(site, deleted, file, decodeText(bytes, site.format.culture));
  const kept = isTaken ? withDraftFlag(text, true, draftMarkOf(site, file)) : text;
  // This is no plain undo if the deleting commit changed other files too, since one of them may have hidden the post.
  const isOwnPart = (other: string): boolean => other === deleted.file || files.has(other);
  const isUndo =
    asked.undo !== undefined &&
    deleted.commit.sha === live.record?.history.head &&
    (await differences(repository, deleted.commit.parents[0] ?? null, deleted.commit.sha)).every(({ path }) =>
      isOwnPart(inBlog(repository, path)),
    );
  return {
    file,
    files: files.set(file, inFormOf(bytes, kept, site.format.culture)),
    message: isTaken ? messageFor(deleted) : `Bring back ${lastPartOf(file)}`,
    intent: { post: file, may: isUndo ? "publish" : undefined, withHistory: true },
  };
}
