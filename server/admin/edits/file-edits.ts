import { decodeText } from "../../content/encoding.js";
import { below, isWithin, joinPath, lastPartOf } from "../../files/file-paths.js";
import { encodePath } from "../../files/url-spelling.js";
import { nameFile } from "../../site/posts/name-from-file.js";
import type { Post } from "../../site/posts/post.js";
import type { Site } from "../../site/site.js";
import { EditError } from "../errors.js";
import {
  checkFree,
  checkOwnFolderFree,
  checkPath,
  checkPostPath,
  findPost,
  readBytes,
  readPostFile,
} from "./editable.js";
import { withLinksMoved } from "./relative-links.js";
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
export async function planKeep(site: Site, file: string, withOwnFiles: boolean): Promise<PostEdit> {
  const post = findPost(site, file);
  const paths = site.repository && !site.branch ? [file, ...(withOwnFiles ? ownFiles(site, post) : [])] : [];
  const files = new Map(await Promise.all(paths.map(async (path) => [path, await readBytes(site, path)] as const)));
  return { file, files, message: `Keep the uncommitted changes to ${lastPartOf(file)}` };
}

/** Takes `travel/paris` for a path among the posts, and `travel/` for a folder there. The file keeps its form and date. */
export function destinationOf(site: Site, file: string, typed: string): string {
  const { layout } = site;
  const post = findPost(site, file);
  const asked = typed.trim().replace(/^\//, "");
  const home = post.kind === "article" ? layout.articles : site.engine ? "" : joinPath(layout.articles, "_pages");
  const path = below(layout.articles, asked) === undefined || layout.articles === "" ? joinPath(home, asked) : asked;
  if (/\.[a-z]{2,8}$/i.test(asked)) {
    // A whole file name is taken as it is, unless only the posts' own folder is missing before it.
    const top = `${joinPath(home, asked.split("/")[0] ?? "")}/`;
    return asked.includes("/") && [...site.files.keys()].some((other) => other.startsWith(top)) ? path : typed;
  }

  const own = post.isIndex ? post.ownFolder : layout.split(file).stem;
  const [date = ""] = /^\d{4}-\d\d?-\d\d?[-_ ]/.exec(lastPartOf(own)) ?? [];
  const name = path.endsWith("/") ? lastPartOf(own) : lastPartOf(path).replace(/^(?!\d{4}-\d)/, date);
  return `${path.replace(/[^/]*$/, "")}${name}${file.slice(own.length)}`;
}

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
    files.set(target, await readBytes(site, from)).set(from, null);
  }
  return { file: to, files, moved, message: `Move ${lastPartOf(file)} to ${below(site.layout.articles, to) ?? to}` };
}

/** Points a moved post's relative links at the files they meant. */
export async function planRelink(
  site: Site,
  from: string,
  to: string,
  moved: ReadonlyMap<string, string>,
): Promise<PostEdit> {
  const bytes = await readBytes(site, to);
  const text = withLinksMoved(site, decodeText(bytes, site.layout.culture), { from, to }, (file) => moved.get(file));
  const files = new Map(
    text === decodeText(bytes, site.layout.culture) ? [] : [[to, inFormOf(bytes, text, site.layout.culture)]],
  );
  return { file: to, files, message: `Update the links in ${lastPartOf(to)}` };
}

/** Its own files go with it: a draft's pictures would otherwise be served once the draft is gone. */
export async function planDelete(site: Site, { file, base }: { file: string; base: string }): Promise<PostEdit> {
  const post = findPost(site, file);
  const theirs = decodeText((await readPostFile(site, file)) ?? Buffer.alloc(0), site.layout.culture);
  if (theirs !== base)
    throw new EditError("taken", "This post has changed since you opened it; reload it before you delete it");
  const paths = [file, ...ownFiles(site, post)];
  for (const path of paths) checkPath(site, path);
  return { file, files: new Map(paths.map((path) => [path, null])), message: `Delete ${lastPartOf(file)}` };
}
