import { memo } from "../../base/memo.js";
import { foldersUpFrom, joinPath, parentOf } from "../../files/file-paths.js";
import { formerFilesOf, ownFolderAt } from "../posts/former-places.js";
import { assetsFolderOf } from "../posts/own-folders.js";
import type { Post } from "../posts/post.js";
import { onceLiveRevisions } from "../posts/public-revisions.js";
import type { Site } from "../site.js";
import { findMoved } from "./moved-posts.js";
import { mountedPaths, pathsOfFile, servedFiles } from "./served-files.js";

/** By each URL path at which readers once found a post's own folder. */
const formerOwners = memo(async (site: Site): Promise<Map<string, Post>> => {
  const moved = site.catalog.shown.filter((post) => formerFilesOf(site, post).length > 0);
  await site.record?.past.learnVersionsOf(moved);
  const pathsOf = (post: Post): string[] =>
    formerFilesOf(site, { file: post.file, revisions: onceLiveRevisions(site, post) })
      .flatMap((file) => [ownFolderAt(site, file), assetsFolderOf(file)])
      .flatMap((folder) => mountedPaths([...site.format.mounts, ["article", site.format.articles]], folder));
  return new Map(moved.flatMap((post) => pathsOf(post).map((path) => [path, post] as const)));
});

/** A file in a post's own folder, asked for below the post's URL, or where the post or that folder used to be. */
export async function ownFilePath(site: Site, path: string): Promise<string | undefined> {
  const served = servedFiles(site);
  for (const above of foldersUpFrom(parentOf(path)).slice(0, 20)) {
    const post =
      site.catalog.byPath.get(above) ?? (await formerOwners(site)).get(above) ?? (await findMoved(site, above));
    const found = (post ? [post.ownFolder, assetsFolderOf(post.file)] : [])
      .flatMap((folder) => pathsOfFile(site, joinPath(folder, path.slice(above.length + 1))))
      .find((proper) => served.has(proper));
    if (found) return found;
  }
  return undefined;
}
