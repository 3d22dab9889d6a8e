import { addUnder } from "../../base/lists-by-key.js";
import { memo } from "../../base/memo.js";
import { bodyOf } from "../../content/document.js";
import { imagesIn } from "../../content/metadata/images.js";
import { mounted } from "../../engines/kit/published-files.js";
import { isConfigFile } from "../../files/blog-folder.js";
import { assetsFolderOf, below, foldersUpFrom, joinPath, parentOf } from "../../files/file-paths.js";
import { isInDrafts, outOfDrafts, type ServedFolder } from "../../files/layout.js";
import { encodePath } from "../../files/url-spelling.js";
import { withoutSuffix } from "../../markdown/html/schemes.js";
import { wholeOf } from "../editions.js";
import { formerFilesOf } from "../posts/former-places.js";
import { heldTexts, isHeldByConfig } from "../posts/hold-back.js";
import { tidyUrlPath } from "../posts/name-from-file.js";
import { foldersOfFile, foldersOfPost } from "../posts/own-folders.js";
import type { Post } from "../posts/post.js";
import { infoOf } from "../posts/post-info.js";
import { isOpenNote } from "../posts/visibility.js";
import type { Site } from "../site.js";

/** The folders of whatever readers cannot see, such as `x/` for `x/index.md` or `x/x.md`, unless a shown post is there. */
const hiddenFolders = memo((site: Site): Set<string> => {
  const { catalog, files, format } = site;
  const shown = new Set(catalog.shown.map((post) => post.file));
  const posts = catalog.everything.filter(({ file }) => !shown.has(file));
  const others = [...files.keys()].filter((file) => !shown.has(file) && format.hidesOwnFolder(file));
  const namesLeftWhileHidden = (post: Post): string[] =>
    formerFilesOf(site, post).filter(
      (file) => !files.has(file) && (!post.firstPublic || isHeldByConfig(site.config, file)),
    );
  const folders = [
    ...posts.flatMap((post) => foldersOfPost(format, post)),
    ...[...others, ...posts.flatMap(namesLeftWhileHidden)].flatMap((file) => foldersOfFile(format, file)),
  ];
  if (folders.length === 0) return new Set();
  const inUse = new Set(catalog.shown.flatMap((post) => foldersUpFrom(post.ownFolder)));
  return new Set(folders.filter((folder) => !inUse.has(folder)));
});

export function liesWithHiddenPost(site: Site, file: string): boolean {
  return foldersUpFrom(parentOf(file)).some((folder) => hiddenFolders(wholeOf(site)).has(folder));
}

/** A branch's preview shows some drafts, and with them their own folders and the files that the branch brings. */
function goesWithShownDraft({ branch, catalog }: Pick<Site, "branch" | "catalog">, file: string): boolean {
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
    return evenHidden || !(liesWithHiddenPost(site, path) || isHeldByConfig(site.config, path));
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
  const paths = [...mountedPaths(site.format.servedFolders, file), ...(enginePaths(wholeOf(site)).get(file) ?? [])];
  return paths.filter((path) => path.indexOf("/.well-known/") <= 0);
}

const filesByPath = memo((site: Site): ReadonlyMap<string, string> => {
  const files = [...site.files.keys()].filter((file) => !site.sources.has(file) && isServable(site, file));
  return new Map(files.sort().flatMap((file) => pathsOfFile(site, file).map((path) => [path, file] as const)));
});

/** Every file that is served as it is, by URL path. */
export const servedFiles = (site: Site): ReadonlyMap<string, string> => filesByPath(wholeOf(site));

/** The file at a URL that a resolved link has. */
export const servedFileAt = (site: Site, url: string): string | undefined =>
  servedFiles(site).get(site.urls.pathOf(withoutSuffix(url)) ?? "");

/** The files that the blog's engine publishes along with `posts`, each with its URL path; `evenUnused` adds uploads that no saved text shows yet. */
function engineFiles(site: Site, posts: readonly Post[], evenUnused = false): [path: string, file: string][] {
  const { format, config, files, dates, catalog } = site;
  if (!format.publishedFiles) return [];
  const infos = posts.map((post) => infoOf(post, config));
  const held = new Set(heldTexts(site).map((file) => format.engine?.folder.document(file)));
  const published = [
    ...format.publishedFiles(infos, (note) => isOpenNote(note, dates, catalog.now) && !held.has(note)),
  ];
  const known = new Set(published.map(([, file]) => file));
  const others = [...files.keys()]
    .filter((file) => !known.has(file) && /\.(png|jpe?g|gif|webp|avif|pdf|mp3|m4a|ogg|wav|flac)$/i.test(file))
    .sort();
  // The editor puts a post's pictures and attachments in its own folder, which not every engine publishes.
  const added = posts.flatMap((post) =>
    [...mounted(others, post.ownFolder), ...mounted(others, assetsFolderOf(post.file))]
      .filter(([, file]) => evenUnused || isUsedBy(post, file))
      .map(([, file]) => [`/article/${below(format.articles, file) ?? file}`, file] as const),
  );
  return [...published, ...added].map(([path, file]) => [tidyUrlPath(path), file]);
}

/** A comment in the syntax of any engine. One that never ends takes the rest of the text. */
const anyComment =
  /<!--.*?(?:-->|$)|\{\s*\/\*.*?(?:\*\/|$)|\{#\s.*?(?:#\}|$)|\{%-?\s*comment\b.*?(?:endcomment|$)|%%.*?%%/gs;

function isUsedBy({ file: own, source: { document } }: Post, file: string): boolean {
  const address = encodePath(below(parentOf(own), file) ?? file);
  const forms = [`](${address})`, `](${address} "`, `src="${address}"`];
  const isShown = (form: string): boolean =>
    document.bodyBytes.includes(form) && bodyOf(document).replace(anyComment, "").includes(form);
  return forms.some(isShown) || imagesIn(document.meta).includes(address);
}
