// Which files a post uses: those that the addresses in its text and its metadata lead to when it is rendered.

import { addUnder } from "../../base/lists-by-key.js";
import { present } from "../../base/present.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { isList, isMapping, type Value } from "../../content/metadata/values.js";
import { isWithin, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { encodePath } from "../../files/url-spelling.js";
import { addressesIn, scanHtml } from "../../markdown/html/scan.js";
import { isWebAddress, withoutSuffix } from "../../markdown/html/schemes.js";
import type { Rendered } from "../../markdown/types.js";
import { servedFileAt } from "../addresses/served-files.js";
import { type HiddenFileUrl, hostOf, linksFrom } from "../rendering/links.js";
import { renderDocument } from "../rendering/rendered-posts.js";
import type { Site } from "../site.js";
import { onHost } from "./link-names.js";
import type { Post } from "./post.js";

const hiddenMark = "hidden:";
const markHidden: HiddenFileUrl = (file) => hiddenMark + encodePath(file);

const fileAt = (site: Site, url: string): string | undefined =>
  url.startsWith(hiddenMark)
    ? decodeURIComponent(withoutSuffix(url).slice(hiddenMark.length))
    : servedFileAt(site, url);

/** Themes take pictures and recordings from keys of their own, so any value that is spelled like a file counts. */
export function fileNamesIn(value: Value | undefined): string[] {
  if (isList(value)) return value.flatMap(fileNamesIn);
  if (isMapping(value)) return Object.values(value).flatMap(fileNamesIn);
  return typeof value === "string" && /\.\w{2,5}([?#]|$)/.test(value) ? [value] : [];
}

const addressesInMetadata = ({ source: { document, withDefaults, image } }: Post): string[] =>
  fileNamesIn([document.meta, withDefaults?.meta ?? null, image ?? null]);

/** What an address in a post leads to. A whole URL on the blog's own host counts too. */
export async function targetOf(
  site: Site,
  from: Post | undefined,
  address: string,
  hiddenFileUrl?: HiddenFileUrl,
): Promise<string | undefined> {
  const local = onHost(address, hostOf(site));
  const target = local === undefined ? undefined : await linksFrom(site, from, hiddenFileUrl).resolve(local, false);
  return target?.url && !target.isMissing ? target.url : undefined;
}

const resolved = (site: Site, from: Post | undefined, addresses: readonly string[]): Promise<[string, string][]> =>
  Promise.all(addresses.map(async (address) => [address, (await targetOf(site, from, address, markHidden)) ?? ""]));

/** Each address on a post's page that leads into the site, with its URL. */
export async function linksOnPage(
  site: Site,
  post: Post,
  { internalLinks, html }: Rendered,
  counts: (link: { readonly isHidden: boolean }) => boolean = () => true,
): Promise<[address: string, url: string][]> {
  const inText = internalLinks.filter(counts).map(({ written, url }): [string, string] => [written, url]);
  // Rendering leaves whole URLs as they are.
  const references = html.includes(hostOf(site)) ? scanHtml(html).references.filter(counts) : [];
  const whole = references.flatMap(({ attributes }) => addressesIn(attributes)).filter(isWebAddress);
  return [...inText, ...(await resolved(site, post, whole))];
}

/**
 * The files that a post uses, hidden ones included, by the address that leads to each. `post` need not be one of the
 * site's.
 */
export async function filesUsedBy(site: Site, post: Post): Promise<Map<string, string>> {
  const rendered = await renderDocument(site, post, markHidden);
  const inText = await linksOnPage(site, post, rendered);
  const asCode = rendered.lookups.flatMap(([address, as]) => (as === "text" ? address : []));
  const urls = [...inText, ...(await resolved(site, post, [...asCode, ...addressesInMetadata(post)]))];
  return new Map(
    urls.flatMap(([address, url]) => present([fileAt(site, url)]).map((file) => [address, file] as const)),
  );
}

/** The files that the config names, such as the logo. */
export async function filesUsedByConfig(site: Site): Promise<string[]> {
  const { logo, image, authors, menu } = lenientSettingsOf(site.config);
  const addresses = present([logo, image, ...Object.values(authors ?? {}).map((one) => one?.image ?? undefined)]);
  const urls = await resolved(site, undefined, [...addresses, ...(menu ?? []).map(({ url }) => url)]);
  return present(urls.map(([, url]) => fileAt(site, url)));
}

/** The longest part of a name that every spelling of an address has as it is. */
const plainPartOf = (name: string): string =>
  (name.match(/[a-z\d]+/gi) ?? []).reduce((longest, part) => (part.length > longest.length ? part : longest), "");

/** Whether a post may use one of the files. This quick look spares nearly every post of a large blog its rendering. */
function mayUse(
  { format }: Pick<Site, "format">,
  post: Post,
  namesByFolder: ReadonlyMap<string, readonly string[]>,
): boolean {
  const text = (post.source.document.bodyBytes.toString("latin1") + addressesInMetadata(post).join()).toLowerCase();
  const mentions = (word: string): boolean => text.includes(word.toLowerCase());
  const reaches = (folder: string): boolean =>
    !format.isOwn ||
    format.servedFolders.some(([, served]) => served === folder) ||
    isWithin(folder, post.ownFolder) ||
    post.revisions.some(({ path }) => path !== post.revisions[0]?.path) ||
    mentions("[[") ||
    mentions(plainPartOf(lastPartOf(folder)));
  return [...namesByFolder].some(([folder, names]) => reaches(folder) && names.some(mentions));
}

export interface FileUse {
  readonly post: Post;
  readonly file: string;
  /** As the post writes it. */
  readonly address: string;
}

/** Every use that one of `posts` makes of one of `files`. */
export async function usesOf(site: Site, files: readonly string[], posts: readonly Post[]): Promise<FileUse[]> {
  if (files.length === 0) return [];
  const namesByFolder = new Map<string, string[]>();
  for (const file of files) addUnder(namesByFolder, parentOf(file), plainPartOf(withoutExtension(lastPartOf(file))));
  const likely: Post[] = [];
  await forEachInSlices(posts, (post) => {
    if (mayUse(site, post, namesByFolder)) likely.push(post);
  });
  const wanted = new Set(files);
  const uses: FileUse[] = [];
  for (const post of likely)
    for (const [address, file] of await filesUsedBy(site, post))
      if (wanted.has(file)) uses.push({ post, file, address });
  return uses;
}
