import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { imageSize } from "image-size";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { withDeadline } from "../../content/deadline.js";
import { decodeText } from "../../content/encoding.js";
import { fileNameFor } from "../../content/new-post.js";
import { below, isWithin, joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { encodePath } from "../../files/url-spelling.js";
import { outgoing } from "../../site/pictures/stripping.js";
import { nameFile } from "../../site/posts/name-from-file.js";
import type { Post } from "../../site/posts/post.js";
import type { Site } from "../../site/site.js";
import { EditError } from "../errors.js";
import { checkFree, checkOwnFolderFree, checkPath, checkPostPath, findPost, readPostFile } from "./editable.js";
import { inFormOf } from "./saved-form.js";
import type { PostEdit } from "./text-edits.js";

/** The files in a post's own folder that nothing else uses. None if the folder serves other posts or the whole blog. */
function ownFiles(site: Site, post: Post): string[] {
  const { layout, files, sources } = site;
  const folder = post.ownFolder;
  const inside = [...files.keys()].filter((file) => file !== post.file && below(folder, file));
  if (
    layout.folders.some((shared) => isWithin(folder, shared)) ||
    inside.some((file) => layout.isMarkdown(file) || sources.has(file))
  )
    return [];
  // Its translations share the folder.
  if (site.catalog.everything.some((other) => other.file !== post.file && other.ownFolder === folder)) return [];
  const others = [...sources.values()].filter(({ file }) => file !== post.file);
  const isUsedElsewhere = (file: string): boolean => {
    const tail = file.slice(folder.length - lastPartOf(folder).length);
    const spellings = [tail, encodePath(tail), `[[${lastPartOf(file)}`];
    return others.some(({ document }) => spellings.some((spelling) => document.bodyBytes.includes(spelling)));
  };
  return inside.filter((file) => !isUsedElsewhere(file));
}

/** Commits a post as it lies on disk, which changes nothing unless it has uncommitted edits. */
export function planKeep(site: Site, file: string, withOwnFiles: boolean): PostEdit {
  const post = findPost(site, file);
  const paths = site.repository ? [file, ...(withOwnFiles ? ownFiles(site, post) : [])] : [];
  const message = `Keep the uncommitted changes to ${lastPartOf(file)}`;
  return { file, files: new Map(paths.map((path) => [path, read(site, path)])), message };
}

function read(site: Site, file: string): Buffer {
  checkPath(site, file);
  return readFileSync(join(site.place.dir, file));
}

const addressFrom = (post: string, file: string): string =>
  encodePath(posix.relative(`/${parentOf(post)}`, `/${file}`))
    .replaceAll("(", "%28")
    .replaceAll(")", "%29");

/** The text is left as it is, so that git sees a move. `moved` says where each file went. */
export async function planMove(
  site: Site,
  { file, to }: { file: string; to: string },
): Promise<PostEdit & { moved: Map<string, string> }> {
  const post = findPost(site, file);
  checkPostPath(site, to);
  const newFolder = nameFile(to, post.kind, undefined, site.config).ownFolder;
  if (newFolder !== post.ownFolder) checkOwnFolderFree(site, to);
  const companions = ownFiles(site, post).map(
    (own) => [own, joinPath(newFolder, below(post.ownFolder, own) ?? "")] as const,
  );
  const moved = new Map([[file, to], ...companions.filter(([from, target]) => from !== target)]);
  const files = new Map<string, Buffer | null>();
  for (const [from, target] of moved) {
    await checkFree(site, target);
    files.set(target, read(site, from)).set(from, null);
  }
  return { file: to, files, moved, message: `Move ${lastPartOf(file)} to ${below(site.layout.articles, to) ?? to}` };
}

/** Points a moved post's relative links at the files they meant. */
export function planRelink(site: Site, from: string, to: string, moved: ReadonlyMap<string, string>): PostEdit {
  const bytes = read(site, to);
  const codeOrAddress =
    /^ *(```|~~~)[\s\S]*?^ *\1|`[^`\n]*`|(?<=\]\(<?|^ {0,3}\[[^\]\n]{1,200}\]: {1,4}|\b(?:src|href|poster)=")([^\s()<>"#?]+)/gm;
  const text = decodeText(bytes, site.layout.culture).replace(
    codeOrAddress,
    (all, _fence, address: string | undefined) => {
      if (!address || address.startsWith("/")) return all;
      const meant = posix.join(parentOf(from), decodeLeniently(address));
      const target = moved.get(meant) ?? meant;
      const isStillRight = posix.join(parentOf(to), decodeLeniently(address)) === target;
      return site.files.has(target) && !isStillRight ? addressFrom(to, target) : all;
    },
  );
  const files = new Map(
    text === decodeText(bytes, site.layout.culture) ? [] : [[to, inFormOf(bytes, text, site.layout.culture)]],
  );
  return { file: to, files, message: `Update the links in ${lastPartOf(to)}` };
}

/** Its own files go with it: a draft's pictures would otherwise be served once the draft is gone. */
export function planDelete(site: Site, { file, base }: { file: string; base: string }): PostEdit {
  const post = findPost(site, file);
  const theirs = decodeText(readPostFile(site, file) ?? Buffer.alloc(0), site.layout.culture);
  if (theirs !== base)
    throw new EditError("taken", "This post has changed since you opened it; reload it before you delete it");
  const paths = [file, ...ownFiles(site, post)];
  for (const path of paths) checkPath(site, path);
  return { file, files: new Map(paths.map((path) => [path, null])), message: `Delete ${lastPartOf(file)}` };
}

// No SVG, which can hold scripts.
const imageTypes = ["png", "jpg", "gif", "webp", "avif"];

/** The image goes into the post's own folder, where a draft hides it. Its content decides its extension. */
export async function planImage(
  site: Site,
  file: string,
  name: string,
  uploaded: Buffer,
): Promise<PostEdit & { address: string }> {
  const post = findPost(site, file);
  const type = imageTypeOf(uploaded);
  if (!type) throw new EditError("unsupported", "That file is not a PNG, JPEG, GIF, WebP or AVIF image");
  // The repository may be public, and never forgets.
  const bytes = outgoing(site, uploaded);
  if (!bytes)
    throw new EditError(
      "unsupported",
      "That image is damaged, so its position and owner cannot be removed; save it again",
    );
  const stem = joinPath(post.ownFolder, fileNameFor(withoutExtension(name) || "image"));
  for (let number = 1; ; number++) {
    const path = `${stem}${number > 1 ? `-${number}` : ""}.${type}`;
    if (site.files.has(path) && !read(site, path).equals(bytes)) continue;
    if (!site.files.has(path)) await checkFree(site, path);
    const message = `Add an image to ${lastPartOf(file)}`;
    return { file, files: new Map([[path, bytes]]), message, address: addressFrom(file, path) };
  }
}

function imageTypeOf(bytes: Buffer): string | undefined {
  try {
    const { type, width, height } = withDeadline(500, () => imageSize(bytes));
    return width > 0 && height > 0 ? imageTypes.find((known) => known === type) : undefined;
  } catch {
    return undefined;
  }
}
