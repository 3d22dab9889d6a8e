// Where a post goes when it is moved or published.

import type { Document } from "../../content/document.js";
import { fileNameFor } from "../../content/new-post.js";
import { quoted } from "../../content/problem.js";
import { below, joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { hasUrl, isInDrafts } from "../../files/layout.js";
import { nameFile, withoutFinalSlash } from "../../site/posts/name-from-file.js";
import type { Post } from "../../site/posts/post.js";
import { onceLiveRevisions } from "../../site/posts/public-revisions.js";
import { isPublicOrScheduled, stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import { EditError } from "../errors.js";
import { typedPost } from "../typed-post.js";
import { checkPostPath, isOwnFolderFree, isThere, readText } from "./editable.js";
import { isHidden } from "./own-files.js";
import type { PostEdit } from "./post-edit.js";

/** A typed path as part of an address. The folders that are there already keep their spelling. */
export function sluggedPath({ files }: Pick<Site, "files">, home: string, typed: string): string {
  const parts = typed.split("/");
  const slugged = parts.map((part, index) => {
    const folder = `${joinPath(home, ...parts.slice(0, index + 1))}/`;
    // A hidden name is left for `checkPath` to refuse.
    const isKept = /^$|^[._]|[\p{Cc}\\]/u.test(part) || [...files.keys()].some((file) => file.startsWith(folder));
    return isKept
      ? part
      : part.replace(/[^.]+/g, (words) => (/^[\p{Ll}\p{Lo}\d_-]+$/u.test(words) ? words : fileNameFor(words)));
  });
  return slugged.join("/");
}

/** Takes `travel/paris` for a path among the posts, and `travel/` for a folder there. The file keeps its form and date. */
export function destinationOf(site: Site, post: Post, typed: string): string {
  const { format, files } = site;
  const asked = typed.trim().replace(/^\//, "");
  const home = post.kind === "article" ? format.articles : (site.format.pagesFolder ?? "");
  const isWhole = format.articles !== "" && below(format.articles, asked) !== undefined;
  const namesFile = (isWhole ? /\.[a-z]{2,8}$/i : /\.(ya?ml|toml|json)$/i).test(asked);
  if (!namesFile && !format.extensions.some((extension) => asked.toLowerCase().endsWith(extension)))
    return renamed(
      site,
      post.file,
      isWhole ? sluggedPath(site, "", asked) : joinPath(home, sluggedPath(site, home, asked)),
    );
  // A whole file name is taken as it is, unless only the posts' own folder is missing before it.
  const hasFolder = (folder: string): boolean => [...files.keys()].some((file) => below(folder, file));
  const [top = ""] = asked.split("/");
  const isFromTop = namesFile || /^\/|\.\./.test(typed) || (hasFolder(top) && !hasFolder(joinPath(home, top)));
  return isFromTop ? typed : joinPath(home, asked);
}

/** Gives a warning if moving a post to `file` would add a number to its address, which another post has already. */
export async function takenAddress(site: Site, post: Post, file: string, text: string): Promise<PostEdit["doubt"]> {
  const typed = await typedPost(site, file, text);
  const holder = site.catalog.byPath.get(withoutFinalSlash(typed.path));
  if (!holder || holder.file === post.file || !isPublicOrScheduled(stateOf(typed, site.catalog.now))) return undefined;
  const hadIt =
    !isHidden(site, post) && (await typedPost(site, post.file, await readText(site, post.file))).path === typed.path;
  return hadIt
    ? undefined
    : {
        verb: "Taken",
        subject: `${typed.path} is the address of “${holder.title}”, so one of the two gets a number after it. To avoid that, move this post or give it another slug.`,
      };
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

export const withName = (site: Site, file: string, name: string): string =>
  renamed(site, file, joinPath(parentOf(namingPartOf(site, file).own), name));

/** `file` under the first of `name`, `name-2` and so on that is free. `current` is the post's own file, if it has one. */
export function freeFileFor(site: Site, file: string, name: string, current?: string): string {
  // A twin is another post with the same own folder, as `tea/index.md` is for `tea.md`.
  const hasTwin = (free: string): boolean =>
    site.catalog.everything.some(
      (post) =>
        post.file !== current && post.kind !== "introduction" && post.ownFolder === namingPartOf(site, free).own,
    );
  for (let number = 1; ; number++) {
    const free = withName(site, file, number > 1 ? `${name}-${number}` : name);
    if (free === current || (!isThere(site, free) && isOwnFolderFree(site, free) && !hasTwin(free))) return free;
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

export async function wasEverPublic(live: Site, post: Post): Promise<boolean> {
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
