import { addUnder } from "../../base/lists-by-key.js";
import { memo } from "../../base/memo.js";
import { isConfigFile } from "../../files/blog-folder.js";
import { below, foldersUpFrom, joinPath, parentOf } from "../../files/file-paths.js";
import type { ServedFolder } from "../../files/layout.js";
import { isInDrafts, outOfDrafts } from "../../files/layout.js";
import { wholeOf } from "../editions.js";
import { assetsFolderOf, foldersOfFile, foldersOfPost } from "../posts/own-folders.js";
import type { Site } from "../site.js";
import { engineFiles } from "./engine-files.js";

/** The folders of whatever readers cannot see, such as `x/` for `x/index.md` or `x/x.md`, unless a shown post is there. */
const hiddenFolders = memo(({ catalog, files, format }: Site): Set<string> => {
  const shown = new Set(catalog.shown.map((post) => post.file));
  const posts = catalog.everything.filter(({ file }) => !shown.has(file));
  const others = [...files.keys()].filter((file) => !shown.has(file) && format.hidesOwnFolder(file));
  const folders = [
    ...posts.flatMap((post) => foldersOfPost(format, post)),
    ...others.flatMap((file) => foldersOfFile(format, file)),
  ];
  if (folders.length === 0) return new Set();
  const inUse = new Set(catalog.shown.flatMap((post) => foldersUpFrom(post.ownFolder)));
  return new Set(folders.filter((folder) => !inUse.has(folder)));
});

export function liesWithHiddenPost(site: Site, file: string): boolean {
  return foldersUpFrom(parentOf(file)).some((folder) => hiddenFolders(wholeOf(site)).has(folder));
}

/** A branch's preview shows some drafts, and with them their own folders and the files that the branch brings. */
function goesWithShownDraft({ branch, catalog }: Site, file: string): boolean {
  if (!branch) return false;
  return (
    branch.files.has(file) ||
    catalog.shown.some(
      (post) =>
        isInDrafts(`${post.ownFolder}/`) &&
        !post.isIndex &&
        [post.ownFolder, assetsFolderOf(post.file)].some((folder) => below(folder, file)),
    )
  );
}

/** Whether a file may be sent as it is, by whatever URL and through whatever link it is reached. */
export function isServable(site: Site, file: string, evenHidden = false): boolean {
  const { files, format, sources, place } = site;
  const opensDrafts = evenHidden || (isInDrafts(file) && goesWithShownDraft(site, file));
  const info = files.get(file);
  const isAllowed = (path: string): boolean => {
    if (format.isPrivate(opensDrafts ? outOfDrafts(path) : path) || isConfigFile(place, path)) return false;
    if (sources.has(path) || format.listPages.has(path)) return false;
    return evenHidden || !liesWithHiddenPost(site, path);
  };
  if (!info || ![file, info.linkedTo ?? file].every(isAllowed)) return false;
  return pathsOfFile(site, file).length > 0 || (evenHidden && filesOfAllPosts(wholeOf(site)).has(file));
}

const filesOfAllPosts = memo(
  (site: Site) => new Set(engineFiles(site, site.catalog.everything, true).map(([, file]) => file)),
);

const enginePaths = memo((site: Site): Map<string, string[]> => {
  const paths = new Map<string, string[]>();
  const taken = new Set<string>();
  for (const [path, file] of engineFiles(site, site.catalog.shown)) {
    if (!taken.has(path)) addUnder(paths, file, path);
    taken.add(path);
  }
  return paths;
});

export function mountedPaths(mounts: readonly ServedFolder[], file: string): string[] {
  return mounts.flatMap(([prefix, folder]) => {
    const rest = below(folder, file);
    return rest === undefined ? [] : `/${joinPath(prefix, rest).normalize()}`;
  });
}

/** The URL paths of a file: in each static folder that holds it, and under `/article/` or wherever its engine put it. */
export function pathsOfFile(site: Site, file: string): string[] {
  return [...mountedPaths(site.format.servedFolders, file), ...(enginePaths(wholeOf(site)).get(file) ?? [])];
}

const filesByPath = memo((site: Site): ReadonlyMap<string, string> => {
  const files = [...site.files.keys()].filter((file) => !site.sources.has(file) && isServable(site, file));
  return new Map(files.sort().flatMap((file) => pathsOfFile(site, file).map((path) => [path, file] as const)));
});

/** Every file that is served as it is, by URL path. */
export const servedFiles = (site: Site): ReadonlyMap<string, string> => filesByPath(wholeOf(site));
