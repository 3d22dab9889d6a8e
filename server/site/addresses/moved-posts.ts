import { batchesOf } from "../../base/batches.js";
import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { assetsFolderOf, foldersUpFrom, joinPath, parentOf } from "../../files/file-paths.js";
import { hasUrl, mountsWithArticles } from "../../files/layout.js";
import type { Revision } from "../../git/history/file-revisions.js";
import { formerFilesOf, ownFolderAt } from "../posts/former-places.js";
import { type Naming, nameFile, plainDateOf, withoutFinalSlash } from "../posts/name-from-file.js";
import type { Facts } from "../posts/past-versions.js";
import { needsMetadata, type PermalinkParts, pathFor } from "../posts/permalinks.js";
import type { Post } from "../posts/post.js";
import { onceLiveRevisions, pastSource, wasHiddenThroughout } from "../posts/public-revisions.js";
import type { Source } from "../posts/sources.js";
import { isFormat1Date, statedDate } from "../posts/stated-dates.js";
import { wasMarkedDraft } from "../posts/visibility.js";
import type { Site } from "../site.js";
import { inEdition } from "./language-prefix.js";
import { mountedPaths, pathsOfFile, servedFiles } from "./served-files.js";

interface Former {
  readonly path: string;
  readonly since: number;
  readonly naming: Naming;
}

/** How Hugo, Jekyll and Zola spell a name in a URL: in lower case, with hyphens for spaces and most punctuation. */
const simplified = (path: string): string =>
  withoutFinalSlash(path.replace(/(\/index)?\.html$/, ""))
    .toLowerCase()
    .replace(/[^\p{L}\p{N}/]+/gu, "-")
    .replace(/-?(\/|$)-?/g, "$1");

const batchSize = 64;
const knownFormers = new WeakMap<Post, readonly Former[]>();

/** Made on the first request that nothing else answers, because it takes reading every past version once. */
const tables = memo(async (site: Site) => {
  const posts = site.catalog.shown.filter((post) => hasUrl(post.kind));
  await learnFormers(site, posts);
  const earlier = new Map<string, { post: Post; since: number }>();
  const simple = new Map<string, Post>();
  await forEachInSlices(posts, (post) => {
    // Of several posts that once had a path, the last to take it gets it.
    for (const { path, since } of knownFormers.get(post) ?? [])
      if (since >= (earlier.get(path)?.since ?? 0)) earlier.set(path, { post, since });
    const key = simplified(post.path);
    if (!simple.has(key) && !post.source.document.unlisted) simple.set(key, post);
  });
  return { earlier, simple };
});

/** The post that used to be at a path, here or under the engine that served the blog before. */
export async function findMoved(site: Site, path: string): Promise<Post | undefined> {
  const { earlier, simple } = await tables(site);
  return (earlier.get(path) ?? earlier.get(`/article${path}`))?.post ?? simple.get(simplified(path));
}

export async function formerPaths(site: Site): Promise<string[]> {
  return [...(await tables(site)).earlier.keys()];
}

/** How a post was named at each URL that it has had. */
export async function formerNamings(site: Site): Promise<(post: Post) => Naming[]> {
  await tables(site);
  return (post) => [...new Set(knownFormers.get(post)?.map(({ naming }) => naming))];
}

export async function formerPathsOf(site: Site, post: Post): Promise<string[]> {
  await learnFormers(site, [post]);
  return knownFormers.get(post)?.map(({ path }) => path) ?? [];
}

async function learnFormers(site: Site, posts: readonly Post[]): Promise<void> {
  const unknown = posts.filter((post) => !knownFormers.has(post));
  await site.record?.past.learnVersionsOf(unknown);
  const learn = async (post: Post): Promise<unknown> => knownFormers.set(post, await findFormers(site, post));
  await forEachInSlices(batchesOf(unknown, batchSize), (batch) => Promise.all(batch.map(learn)));
}

/** The date that format 1, which knew fewer date keys, clocks and marks of a draft, gave a version of `post`. */
function dateInFormat1({ record, format, dates }: Site, post: Post, facts: Facts, naming: Naming): number {
  const readThen = facts.dates?.filter(isFormat1Date);
  const firstShown = post.revisions.findLast(
    (revision) => record && !wasMarkedDraft(revision, record.past.factsOf(revision.blob), format, record.root),
  );
  const stated = statedDate({ ...facts, dates: readThen }, plainDateOf(naming), dates);
  return stated.date ?? firstShown?.commit.date ?? post.source.info.modified;
}

/** One version of a post, as far as its URL depends on it. */
type NamedVersion = PermalinkParts & Pick<Source, "file" | "naming"> & { readonly document: Facts };

/** The paths that one version of a post had, besides those that it has now. */
function pathsOf(site: Site, post: Post, version: NamedVersion, since: number): Former[] {
  const { file, kind, document, naming = nameFile(file, kind, document.slug, site.config) } = version;
  const namings = [naming];
  const days = [statedDate(document, naming.fileDate, site.dates).date ?? post.date];
  if (site.format.isOwn) {
    days.push(dateInFormat1(site, post, document, naming));
    // Until more spellings of a day in a name were read, such a post had the day of its first commit.
    if (naming.fileDate && !plainDateOf(naming) && post.firstPublic) days.push(post.firstPublic.commit.date);
    // Format 1 knew no languages.
    const { language } = site.format.split(post.file);
    if (language) namings.push({ ...naming, name: `${naming.name}.${language}`, edition: "" });
  }
  const paths = namings.flatMap((one) => [
    ...days.map((date) => withoutFinalSlash(pathFor(version, one, date, site.config))),
    ...(kind === "article" ? [inEdition(one.edition, `/article/${one.name}`)] : []),
  ]);
  const current = [withoutFinalSlash(post.path), inEdition(post.edition, `/article/${post.name}`)];
  return [...new Set(paths)].filter((path) => !current.includes(path)).map((path) => ({ path, since, naming }));
}

/** A version's cached facts spare reading it, but they do not tell every URL. */
async function versionAt(site: Site, post: Post, revision: Revision): Promise<NamedVersion | undefined> {
  const { record, format, config } = site;
  if (!record || !format.isOwn || needsMetadata(config)) return pastSource(site, post.source, revision);
  const file = revision.path.startsWith(record.root) ? revision.path.slice(record.root.length) : "";
  const kind = format.kindOf(file);
  return kind && { file, kind, document: record.past.factsOf(revision.blob) };
}

async function findFormers(site: Site, post: Post): Promise<Former[]> {
  const committed = onceLiveRevisions(site, post).map(async (revision) => {
    const version = await versionAt(site, post, revision);
    const wasOpen = version && hasUrl(version.kind) && !version.document.draft;
    const paths = wasOpen ? pathsOf(site, post, version, revision.commit.date) : [];
    return paths.length > 0 && (await wasHiddenThroughout(site, post, revision)) ? [] : paths;
  });
  // Format 1 may have put even the present version elsewhere.
  return [...(await Promise.all(committed)).flat(), ...(site.format.isOwn ? pathsOf(site, post, post.source, 0) : [])];
}

/** Each shown post that has moved, with the files in which readers once found it. */
export const movedPosts = memo(async (site: Site): Promise<ReadonlyMap<Post, readonly string[]>> => {
  const moved = site.catalog.shown.filter((post) => formerFilesOf(site, post).length > 0);
  await site.record?.past.learnVersionsOf(moved);
  const root = site.record?.root ?? "";
  const files = new Map<Post, string[]>();
  await forEachInSlices(moved, async (post) => {
    const revisions: Revision[] = [];
    for (const revision of onceLiveRevisions(site, post).filter(({ path }) => path !== root + post.file))
      if (!(await wasHiddenThroughout(site, post, revision))) revisions.push(revision);
    files.set(post, formerFilesOf(site, { file: post.file, revisions }));
  });
  return files;
});

/** By each URL path at which readers once found a post's own folder. */
const formerOwners = memo(async (site: Site): Promise<Map<string, Post>> => {
  const pathsOf = (file: string): string[] =>
    [ownFolderAt(site, file), assetsFolderOf(file)].flatMap((folder) =>
      mountedPaths(mountsWithArticles(site.format), folder),
    );
  const moved = [...(await movedPosts(site))];
  return new Map(moved.flatMap(([post, files]) => files.flatMap(pathsOf).map((path) => [path, post] as const)));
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
