import type { Document } from "../../content/document.js";
import { fileNameFor } from "../../content/new-post.js";
import { below, joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { hasUrl, isInDrafts, outOfDrafts } from "../../files/layout.js";
import { nameFile } from "../../site/posts/name-from-file.js";
import { newPostIn } from "../../site/posts/new-post.js";
import type { Post } from "../../site/posts/post.js";
import { onceLiveRevisions } from "../../site/posts/public-revisions.js";
import type { Site } from "../../site/site.js";
import { isOwnFolderFree, isThere } from "./editable.js";
import { isHidden } from "./own-files.js";
// Where a post goes when it is moved or published.

/** Takes `travel/paris` for a path among the posts, and `travel/` for a folder there. The file keeps its form and date. */
export function destinationOf(site: Site, post: Post, typed: string): string {
  const { layout } = site;
  const asked = typed.trim().replace(/^\//, "");
  const home = post.kind === "article" ? layout.articles : site.engine ? "" : joinPath(layout.articles, "_pages");
  const path = below(layout.articles, asked) === undefined || layout.articles === "" ? joinPath(home, asked) : asked;
  if (/\.[a-z]{2,8}$/i.test(asked)) {
    // A whole file name is taken as it is, unless only the posts' own folder is missing before it.
    const top = `${joinPath(home, asked.split("/")[0] ?? "")}/`;
    return asked.includes("/") && [...site.files.keys()].some((other) => other.startsWith(top)) ? path : typed;
  }

  return renamed(site, post.file, path);
}

/** The part of a post's path that names it, and the date that this name starts with. */
function namingPartOf({ config }: Site, file: string): { own: string; date: string } {
  const own = nameFile(file, "article", undefined, config).ownFolder;
  return { own, date: /^\d{4}-\d\d?-\d\d?[-_ ]/.exec(lastPartOf(own))?.[0] ?? "" };
}

/** `file` under the name `path`, or in that folder if it ends in a slash. */
function renamed(site: Site, file: string, path: string): string {
  const { own, date } = namingPartOf(site, file);
  const name = path.endsWith("/") ? lastPartOf(own) : lastPartOf(path).replace(/^(?!\d{4}-\d)/, date);
  return `${path.replace(/[^/]*$/, "")}${name}${file.slice(own.length)}`;
}

/** `file` under the first of `name`, `name-2` and so on that is free. `current` is the post's own file, if it has one. */
export function freeFileFor(site: Site, file: string, name: string, current?: string): string {
  const folder = parentOf(namingPartOf(site, file).own);
  for (let number = 1; ; number++) {
    const free = renamed(site, file, joinPath(folder, number > 1 ? `${name}-${number}` : name));
    if (free === current || (!isThere(site, free) && isOwnFolderFree(site, free))) return free;
  }
}

/** A post's name, without its folder, date and extension. */
export function nameOfFile(site: Site, file: string): string {
  const { own, date } = namingPartOf(site, file);
  return lastPartOf(own).slice(date.length);
}

/** Where a post in a folder of drafts belongs once it is published. */
export function publishedFileOf(site: Site, file: string): string {
  if (!isInDrafts(file)) return file;
  return site.engine ? newPostIn(site, withoutExtension(lastPartOf(file)), "", false).file : outOfDrafts(file);
}

async function wasEverPublic(live: Site, post: Post): Promise<boolean> {
  const known = live.catalog.everything.find((other) => other.origin === post.origin);
  if (!known) return false;
  await live.record?.past.learn(known.revisions.map(({ blob }) => blob));
  return !isHidden(live, known) || onceLiveRevisions(live, known).length > 0;
}

/**
 * The name that a post's new title gives it, if its file is still named after an earlier one and readers of `live` have
 * never had its address.
 */
export async function nameAfterTitle(
  site: Site,
  live: Site,
  post: Post,
  { title, slug, permalink }: Document,
): Promise<string | undefined> {
  const name = nameOfFile(site, post.file);
  const isNamedAfter = (one: string | undefined): boolean =>
    !!one && [name, name.replace(/-\d+$/, "")].includes(fileNameFor(one));
  if (!title || slug || permalink || !hasUrl(post.kind) || isNamedAfter(title) || (await wasEverPublic(live, post)))
    return undefined;
  await site.record?.past.learn(post.revisions.map(({ blob }) => blob));
  const earlier = [
    post.source.document.title,
    ...post.revisions.map(({ blob }) => site.record?.past.factsOf(blob).title),
  ];
  return earlier.some(isNamedAfter) ? fileNameFor(title) : undefined;
}
