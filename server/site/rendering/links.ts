import { posix } from "node:path";
import { addUnder } from "../../base/lists-by-key.js";
import { memo } from "../../base/memo.js";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { below, joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { hasUrl, mountsWithArticles } from "../../files/layout.js";
import { addressOfFile, encodePath } from "../../files/url-spelling.js";
import type { Links, LinkTarget } from "../../markdown/types.js";
import { copyPath } from "../addresses/picture-paths.js";
import { articlesIn, type Listing, listPath } from "../addresses/routes.js";
import { isServable, pathsOfFile, servedFileAt, servedFiles } from "../addresses/served-files.js";
import { isReserved } from "../addresses/url-claims.js";
import { locate } from "../addresses/what-is-at.js";
import { translationIn, wholeOf } from "../editions.js";
import { imageSizeOf, photoOf } from "../pictures/photos.js";
import { formerFilesOf, movedWith, type PostFiles } from "../posts/former-places.js";
import { withoutFinalSlash } from "../posts/name-from-file.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";
import { textOfFile } from "./text-files.js";
import { findNamed } from "./wiki-names.js";

/** Gives a URL to a file that readers cannot reach, for previews of a draft. */
export type HiddenFileUrl = (file: string) => string;

/** The path of every shown post, by its file with and without the extension. Hidden posts are simply not here. */
const postPaths = memo((site: Site): Map<string, string> => {
  const paths = new Map<string, string>();
  for (const post of site.catalog.shown) {
    const path = pathOfShown(site, post);
    if (!path) continue;
    const file = post.file.normalize();
    paths.set(file, path).set(withoutExtension(file), path);
    if (post.isIndex) paths.set(parentOf(file), path);
    // A link that still names the file from before a move keeps working.
    for (const former of formerFilesOf(site, post))
      if (!paths.has(former) && !site.files.has(former)) paths.set(former, path);
  }
  return paths;
});

const otherFiles = memo(({ files, sources }: Site): Map<string, string> => {
  return new Map([...files.keys()].filter((file) => !sources.has(file)).map((file) => [file.normalize(), file]));
});

const filesInAnyCase = memo((site: Site): Map<string, string[]> => {
  const files = new Map<string, string[]>();
  for (const [name, file] of otherFiles(site)) addUnder(files, name.toLowerCase(), file);
  return files;
});

function pathOfShown(site: Site, post: Post): string | undefined {
  if (hasUrl(post.kind)) return post.path;
  return post.kind === "introduction" ? categoryPath(site, post.folder, post.edition) : undefined;
}

function categoryPath(site: Site, key: string, edition: string): string | undefined {
  const listing: Listing = { view: key === "" ? "index" : "category", key, edition };
  return articlesIn(site, listing) && listPath(listing);
}

/** Where an address in the config starts from. */
const topOfBlog = { file: "", ownFolder: "", path: "/", edition: "", revisions: [] };

/** The files that a path in a post may name, likeliest first. */
export function filesMeantBy(site: Site, post: PostFiles, path: string): string[] {
  const { format } = site;
  // Zola's form, from the top of its content folder.
  if (path.startsWith("@/")) return [format.articles, "content"].map((top) => joinPath(top, path.slice(2)));
  if (path.startsWith("/")) {
    const rest = path.slice(1);
    const fromTop = [
      rest,
      below((site.repository?.prefix ?? "").slice(0, -1), rest) ?? rest,
      joinPath(format.articles, rest),
    ];
    // Some themes take every picture's address from the top, even one that the editor wrote for the post's own folder.
    const own = site.format.isOwn
      ? []
      : filesMeantBy(site, post, rest.replace(/^\/+/, "")).filter((file) => post.file && below(post.ownFolder, file));
    return [...fromTop, ...own];
  }
  // Hexo looks in the post's own folder, and Obsidian from the top. A link may also be older than a move.
  const starts = new Set([
    parentOf(post.file),
    post.ownFolder,
    ...formerFilesOf(site, post).map(parentOf),
    format.articles,
  ]);
  const files = [...starts].map((start) => posix.normalize(joinPath(start, path)));
  return [...files, ...files.flatMap((file) => movedWith(site, post, file))];
}

/** The files that would be served at an address from the top, if they existed. */
export function filesAtUrl({ format, urls }: Site, written: string): string[] {
  const path = (urls.pathOf(written) ?? decodeLeniently(written)).slice(1);
  return mountsWithArticles(format).flatMap(([prefix, folder]) => {
    const rest = below(prefix, path);
    return rest ? joinPath(folder, rest) : [];
  });
}

export const hostOf = memo(({ urls }: Site): string => new URL(urls.origin).host);

/** How the addresses in one post lead into the site: as files first, the way GitHub shows them, then as URLs. */
export function linksFrom(given: Site, from: Post | undefined, hiddenFileUrl?: HiddenFileUrl): Links {
  const site = wholeOf(given);
  const post = from ?? topOfBlog;
  const { urls, format } = site;
  const self = urls.of((from && pathOfShown(site, from)) ?? "/");

  function urlOfFile(file: string): string | undefined {
    const [path] = isServable(site, file) ? pathsOfFile(site, file) : [];
    if (path) return urls.of(path);
    return isServable(site, file, true) ? hiddenFileUrl?.(file) : undefined;
  }

  /** A post's own translations are named on purpose, as in "Read this in English". */
  function inOwnLanguage(path: string): string {
    const target = post.edition ? site.catalog.byPath.get(withoutFinalSlash(path)) : undefined;
    if (target?.edition !== "" || target.translationKey === from?.translationKey) return path;
    return translationIn(site, target, post.edition).path;
  }

  /** A hidden file has no copies, since they would have to be public. */
  async function asMedia(file: string, url: string): Promise<LinkTarget> {
    const size = await imageSizeOf(site, file);
    const path = urls.pathOf(url) ?? "";
    const photo = size && servedFiles(site).get(path) === file ? await photoOf(site, file) : undefined;
    const srcset = photo?.widths
      .map((width) => `${urls.of(copyPath(path, photo.hash, width))} ${Math.min(width, photo.size.width)}w`)
      .join(", ");
    return { url, size, srcset };
  }

  async function asFile(path: string, isMedia: boolean, isWholePage: boolean): Promise<LinkTarget | undefined> {
    for (const candidate of filesMeantBy(site, post, path)) {
      const name = posix.normalize(candidate).replace(/\/$/, "").normalize();
      const file = otherFiles(site).get(name);
      const url = file && urlOfFile(file);
      if (file && url) return isMedia ? asMedia(file, url) : { url };
      const category = below(format.articles, name);
      const page = postPaths(site).get(name) ?? (category ? categoryPath(site, category, post.edition) : undefined);
      if (page && !isMedia) return { url: urls.of(isWholePage ? inOwnLanguage(page) : page) };
    }
    return undefined;
  }

  async function asUrl(written: string, isMedia: boolean): Promise<LinkTarget | undefined> {
    const page = `http://blog${encodePath(post.path)}`;
    const path = URL.canParse(written, page) ? urls.pathOf(new URL(written, page).pathname) : undefined;
    if (path === undefined) return undefined;
    const location = await locate(site, path);
    if (!location && !isReserved(path)) return undefined;
    const url = urls.of(location?.type === "redirect" && !location.address ? location.path : path);
    return isMedia && location?.type === "file" ? asMedia(location.file, url) : { url };
  }

  /** On a Mac or on Windows, its writer saw the file that has this name in other capitals. */
  async function inOtherCapitals(path: string, isMedia: boolean): Promise<LinkTarget | undefined> {
    const mounted = path.startsWith("/") ? filesAtUrl(site, path) : [];
    for (const candidate of [...mounted, ...filesMeantBy(site, post, path)]) {
      const alike = filesInAnyCase(site).get(posix.normalize(candidate).normalize().toLowerCase()) ?? [];
      const [file, ...others] = alike.filter((one) => urlOfFile(one));
      const url = file && others.length === 0 && urlOfFile(file);
      if (url) return { ...(isMedia ? await asMedia(file, url) : { url }), realName: lastPartOf(file) };
    }
    return undefined;
  }

  const links: Links = {
    self,
    host: hostOf(site),
    async resolve(address, isMedia) {
      const [, written = "", suffix = ""] = /^([^?#]*)(.*)$/s.exec(address.trim()) ?? [];
      if (written === "") return undefined;
      const path = decodeLeniently(written).replaceAll("\\", "/");
      // A translation's headings have other ids, so a link to a part stays with the text that has it.
      const isWholePage = !suffix.includes("#");
      const found = path.startsWith("/")
        ? ((await asUrl(written, isMedia)) ?? (await asFile(path, isMedia, isWholePage)))
        : ((await asFile(path, isMedia, isWholePage)) ?? (await asUrl(written, isMedia)));
      const target = found ?? (await inOtherCapitals(path, isMedia));
      if (target) return { ...target, url: target.url + suffix };
      // The name of a markdown file can give a draft away, so such a link keeps only its text.
      if (format.isMarkdown(path)) return { url: null, isMissing: true };
      const needsBase = path.startsWith("/") && !address.startsWith(`${urls.base}/`);
      return { url: needsBase ? urls.base + address : address, isMissing: true };
    },
    async findByName(name) {
      const isLinkable = (file: string): boolean =>
        site.sources.has(file) ? postPaths(site).has(file.normalize()) : urlOfFile(file) !== undefined;
      const nearest = await findNamed(site, post, name, isLinkable);
      return nearest && addressOfFile(nearest, post.file);
    },
    async readText(address) {
      const target = await links.resolve(address, false);
      const served = target?.url && !target.isMissing ? servedFileAt(site, target.url) : undefined;
      // In a draft's preview, its own files have URLs that only the editor can open.
      const hidden = filesMeantBy(site, post, decodeLeniently(address)).find(
        (file) => hiddenFileUrl && otherFiles(site).has(file) && urlOfFile(file),
      );
      const file = served ?? hidden;
      return file === undefined ? undefined : textOfFile(site, file);
    },
  };
  return links;
}
