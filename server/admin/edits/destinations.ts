// Where a post goes when it is moved or published.

import type { Document } from "../../content/document.js";
import { fileNameFor } from "../../content/new-post.js";
import { quoted } from "../../content/problem.js";
import { below, joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { hasUrl, isInDrafts } from "../../files/layout.js";
import { nameFile } from "../../site/posts/name-from-file.js";
import type { Post } from "../../site/posts/post.js";
import { onceLiveRevisions } from "../../site/posts/public-revisions.js";
import type { Site } from "../../site/site.js";
import { EditError } from "../errors.js";
import { checkPostPath, isOwnFolderFree, isThere } from "./editable.js";
import { isHidden } from "./own-files.js";

/** Takes `travel/paris` for a path among the posts, and `travel/` for a folder there. The file keeps its form and date. */
export function destinationOf(site: Site, post: Post, typed: string): string {
  const { format } = site;
  const asked = typed.trim().replace(/^\//, "");
  const home = post.kind === "article" ? format.articles : (site.format.pagesFolder ?? "");
  const path = below(format.articles, asked) === undefined || format.articles === "" ? joinPath(home, asked) : asked;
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

/** What the blog's format would name a new post, below the folder of posts. It keeps `file`'s extension. */
function newNameFor(site: Site, file: string): string {
  const made = site.format.newPost(nameOfFile(site, file), "", false).file;
  return withoutExtension(below(site.format.articles, made) ?? made) + file.slice(withoutExtension(file).length);
}

/** Where a post in a folder of drafts belongs once it is published. */
export function publishedFileOf(site: Site, file: string): string {
  return isInDrafts(file) ? site.format.outOfDrafts(file, newNameFor(site, file)) : file;
}

/** `to`, with the date that the format wants in a post's name if it lacks one. It throws if that is no place for a post. */
export function asPostFile(site: Site, { source }: Post, to: string): string {
  checkPostPath(site, to);
  const document = source.withDefaults ?? source.document;
  const isPost = (file: string): boolean => site.format.sourceAt(file, source.info, document) !== undefined;
  const found = isPost(to) ? to : [joinPath(parentOf(to), lastPartOf(newNameFor(site, to)))].find(isPost);
  if (!found)
    throw new EditError("invalid", `${quoted(to)} would not be read as a post; choose a place beside the other posts`);
  return found;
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
