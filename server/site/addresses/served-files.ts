import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import { memo } from "../../base/memo.js";
import { isSameFile } from "../../files/disk-scan.js";
import { below, foldersUpFrom, joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { outOfDrafts } from "../../files/layout.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";

/** `x/` belongs to the post `x/index.md`, and to the post `x.md` beside it. */
export const ownFolder = (post: Pick<Post, "file" | "isIndex">): string =>
  post.isIndex ? parentOf(post.file) : withoutExtension(post.file);

/** The folders of whatever readers cannot see, such as `x/` for `x/index.md` or `x/x.md`, unless a shown post is there. */
const hiddenFolders = memo(({ catalog, files, layout }: Site): Set<string> => {
  const shown = new Set(catalog.shown.map((post) => post.file));
  const hidden = [...files.keys()].filter(
    (file) => !shown.has(file) && layout.isMarkdown(file) && below(layout.articles, file),
  );
  if (hidden.length === 0) return new Set();
  const folders = hidden.flatMap((file) => {
    const isFolderPost = ["index", lastPartOf(parentOf(file))].includes(withoutExtension(lastPartOf(file)));
    return isFolderPost && parentOf(file) !== layout.articles
      ? [withoutExtension(file), parentOf(file)]
      : withoutExtension(file);
  });
  const inUse = new Set(catalog.shown.flatMap((post) => foldersUpFrom(ownFolder(post))));
  return new Set(folders.filter((folder) => !inUse.has(folder)));
});

/** Whether a file may be sent as it is, by whatever URL and through whatever link it is reached. */
export function isServable(site: Site, file: string, evenHidden = false): boolean {
  const info = site.files.get(file);
  return [file, info?.linkedTo ?? file].every((path) => {
    const isPrivate = site.layout.isPrivate(evenHidden ? outOfDrafts(path) : path);
    if (!info || isPrivate || path === site.place.configFile) return false;
    return evenHidden || !foldersUpFrom(parentOf(path)).some((folder) => hiddenFolders(site).has(folder));
  });
}

/** The URL paths of a file: in each static folder that holds it, and under `/article/` if it lies beside posts. */
export function pathsOfFile({ layout }: Site, file: string): string[] {
  const mounts = [...layout.mounts, ["article", layout.articles] as const];
  return mounts.flatMap(([prefix, folder]) => {
    const rest = below(folder, file);
    return rest === undefined ? [] : `/${joinPath(prefix, rest).normalize()}`;
  });
}

/** Every file that is served as it is, by URL path. */
export const servedFiles = memo((site: Site): ReadonlyMap<string, string> => {
  const files = [...site.files.keys()].filter((file) => !site.sources.has(file) && isServable(site, file));
  return new Map(files.sort().flatMap((file) => pathsOfFile(site, file).map((path) => [path, file] as const)));
});

/** Undefined if the file on disk is no longer the one that this site listed. */
export async function openFile(site: Site, file: string): Promise<FileHandle | undefined> {
  const info = site.files.get(file);
  const handle = info && (await open(join(site.place.dir, info.linkedTo ?? file)).catch(() => undefined));
  if (!info || !handle) return undefined;
  if (isSameFile(info, await handle.stat())) return handle;
  await handle.close();
  return undefined;
}
