// The files that go where a post goes.

import { addUnder } from "../../base/lists-by-key.js";
import { assetsFolderOf, below, isWithin, joinPath, lastPartOf, parentOf } from "../../files/file-paths.js";
import type { FileOnDisk, FileWrites } from "../../files/replace-files.js";
import type { Step } from "../../publish/edit.js";
import { foldersOfPost } from "../../site/posts/own-folders.js";
import type { Post } from "../../site/posts/post.js";
import { type FileUse, filesUsedBy, filesUsedByConfig, usesOf } from "../../site/posts/used-files.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import { contentOfFile, readBytes, readText } from "./editable.js";
import { withUploadMoved } from "./relative-links.js";
import { inFormOf } from "./saved-form.js";

type Placed = Pick<Post, "file" | "ownFolder">;

const servesBlog = ({ format }: Site, folder: string): boolean =>
  [format.articles, ...format.folders].some((used) => isWithin(folder, used));

/** Whether a folder also serves other posts or the whole blog, so that it cannot be hidden with one. `own` is that one's file. */
function isShared(site: Site, folder: string, own: string): boolean {
  const { format, files, sources, catalog } = site;
  return (
    servesBlog(site, folder) ||
    catalog.everything.some((other) => other.file !== own && other.ownFolder === folder) ||
    [...files.keys()].some(
      (file) => file !== own && below(folder, file) && (format.isMarkdown(file) || sources.has(file)),
    )
  );
}

export const isHidden = ({ catalog }: Pick<Site, "catalog">, post: Post): boolean =>
  !isPublic(stateOf(post, catalog.now));

/** Where a post's new files go, if it lies at `place`. */
export const folderForFiles = (site: Site, post: Post, place: Placed = post): string =>
  site.format.editing?.uploads?.folderOf(place.file) ?? folderBeside(site, post, place);

/** The post's own folder, or its assets folder if the own folder is shared and so could not be hidden with the post. */
export function folderBeside(site: Site, post: Post, place: Placed): string {
  // Another engine may publish a public post's own folder, and knows no other.
  const mayShare = !site.format.isOwn && !isHidden(site, post);
  return !mayShare && isShared(site, place.ownFolder, post.file) ? assetsFolderOf(place.file) : place.ownFolder;
}

/**
 * The files in the folders that a post has to itself, and those that it uses in an own folder which has become a
 * category. Each comes with its path below its folder.
 */
async function ownFilesOf(site: Site, post: Post): Promise<Map<string, string>> {
  // The innermost folder comes first, so that a file's path is taken from the nearest folder that holds it.
  const folders = foldersOfPost(site.format, post)
    .filter((folder) => !isShared(site, folder, post.file))
    .sort((a, b) => b.length - a.length);
  const own = new Map<string, string>();
  for (const file of site.files.keys()) {
    const rest = folders.map((folder) => below(folder, file)).find(Boolean);
    if (rest && file !== post.file) own.set(file, rest);
  }
  for (const file of servesBlog(site, post.ownFolder) ? [] : (await filesUsedBy(site, post)).values())
    if (parentOf(file) === post.ownFolder) own.set(file, lastPartOf(file));
  return own;
}

/** Those of `files` that the config and every post leave unused. */
export async function unusedAmong(site: Site, files: readonly string[]): Promise<string[]> {
  const uses = await usesOf(site, files, site.catalog.everything);
  const used = new Set([...uses.map(({ file }) => file), ...(await filesUsedByConfig(site))]);
  return files.filter((file) => !used.has(file));
}

interface Parting {
  /** The files that leave with the post, each with its path below its folder. */
  readonly leaving: ReadonlyMap<string, string>;
  /** Gives each hidden post that uses one of them a copy of its own, since what is left behind would be public. */
  readonly handOver: FileWrites;
}

/** Works out which files go with a post that leaves its folders. A file that a public post or the config uses stays. */
export async function partingOf(site: Site, post: Post): Promise<Parting> {
  const leaving = await ownFilesOf(site, post);
  const others = site.catalog.everything.filter(({ file }) => file !== post.file);
  const uses = await usesOf(site, [...leaving.keys()], others);
  for (const { file } of uses.filter((use) => !isHidden(site, use.post))) leaving.delete(file);
  for (const file of await filesUsedByConfig(site)) leaving.delete(file);

  const handOver = new Map<string, Buffer | FileOnDisk>();
  const byUser = new Map<Post, FileUse[]>();
  for (const use of uses) if (leaving.has(use.file)) addUnder(byUser, use.post, use);
  for (const [user, used] of byUser) {
    let text = await readText(site, user.file);
    for (const { file, address } of used) {
      const content = await contentOfFile(site, file);
      const path = await freePathFor(site, joinPath(folderForFiles(site, user), leaving.get(file) ?? ""), content);
      handOver.set(path, content);
      text = withUploadMoved(site, text, { address, file }, user.file, path);
    }
    handOver.set(user.file, inFormOf(await readBytes(site, user.file), text, site.format.culture));
  }
  return { leaving, handOver };
}

/** `path`, or the first numbered form of it, that is free or holds the same bytes already. */
export async function freePathFor(
  site: Site,
  path: string,
  content: Buffer | FileOnDisk,
  read = readBytes,
): Promise<string> {
  for (let number = 1; ; number++) {
    const free = number > 1 ? path.replace(/(\.[^./]+)?$/, `-${number}$1`) : path;
    const size = site.files.get(free)?.size;
    if (size === undefined) return free;
    if (Buffer.isBuffer(content) && size === content.length && (await read(site, free)).equals(content)) return free;
  }
}

/** Commits files as they lie on disk, which changes nothing unless they have uncommitted edits. */
export async function keepingStep(site: Site, about: string, files: readonly string[]): Promise<Step> {
  const paths = site.repository && !site.branch ? files : [];
  const kept = await Promise.all(paths.map(async (path) => [path, await contentOfFile(site, path)] as const));
  return { files: new Map(kept), message: `Keep the uncommitted changes to ${lastPartOf(about)}` };
}
