// Resolving every link of the blog after each push would be slow. So links are filed under the last word of their
// address, and a post's page resolves only those that are filed under one of its own names.
import { detached } from "../../base/detached.js";
import { addUnder } from "../../base/lists-by-key.js";
import { memo } from "../../base/memo.js";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { ordinaryAddress } from "../../markdown/wiki-address.js";
import { markdownOf } from "../rendering/engine-syntax.js";
import { linksFrom } from "../rendering/links.js";
import type { Site } from "../site.js";
import { placeOf } from "./catalog.js";
import { internalLinksIn, mayLinkInternally } from "./link-scan.js";
import { withoutFinalSlash } from "./name-from-file.js";
import type { Post } from "./post.js";

const mostBacklinks = 50;

interface ScannedLinks {
  readonly host: string;
  readonly links: readonly { readonly address: string; readonly name: string }[];
}

/** By a post's body, which stays the same object while its file is unchanged, also under an engine. */
const scans = new WeakMap<Buffer, ScannedLinks>();

const hostOf = memo(({ urls }: Site): string => new URL(urls.origin).host);

/** `/index`, an extension and a final slash, none of which tells posts apart. */
const pathEnding = /(?:\/index)?(?:\.[a-z]{2,8})?\/?$/i;

/** The letters and digits of a path's last part, which a post's URL, file and links to either have in common. */
function lastNameIn(path: string): string {
  const last = path.replace(pathEnding, "").split(/[/\\]/).at(-1) ?? "";
  return last
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

const nameInAddress = (address: string): string =>
  lastNameIn(decodeLeniently(address.replace(/^\[\[|\]\]$|[?#].*/g, "")));

/** The start of a template tag or of a component, which an engine may turn into a link. */
const templateSign = /\{[{%]|<[A-Z]/;

function scan(site: Site, post: Post): ScannedLinks {
  const { bodyBytes } = post.source.document;
  const host = hostOf(site);
  const mayLink =
    mayLinkInternally(bodyBytes, host) || (site.format.rewrite && templateSign.test(bodyBytes.toString("latin1")));
  const addresses = mayLink ? internalLinksIn(markdownOf(site, post).text, host) : [];
  const found = { host, links: addresses.map(detached).map((address) => ({ address, name: nameInAddress(address) })) };
  scans.set(bodyBytes, found);
  return found;
}

function keptScan(site: Site, post: Post): ScannedLinks {
  const known = scans.get(post.source.document.bodyBytes);
  return known?.host === hostOf(site) ? known : scan(site, post);
}

/** The listed articles, newest first, under the name in each of their links. */
const linkersByName = memo(async (site: Site): Promise<ReadonlyMap<string, readonly Post[]>> => {
  const linkers = new Map<string, Post[]>();
  await forEachInSlices(site.catalog.articles, (post) => {
    for (const { name } of keptScan(site, post).links) addUnder(linkers, name, post);
  });
  return linkers;
});

/** All that a link may call a post, by what it is now or once was. */
async function namesOf({ record }: Site, post: Post): Promise<Set<string>> {
  await record?.past.learn(post.revisions.map(({ blob }) => blob));
  const former = post.revisions.flatMap(({ path, blob }) => {
    const { title, slug, permalink } = record?.past.factsOf(blob) ?? {};
    return [
      path,
      path.replace(/(?<=^|\/)\d{4}-\d\d?-\d\d?/g, ""),
      title ?? [],
      slug ?? [],
      permalink?.text ?? [],
    ].flat();
  });
  const { path, file, name, title, source } = post;
  return new Set([path, file, name, title, ...source.document.aliases, ...former].map(lastNameIn));
}

/** The post at a URL that a resolved link has. */
export function postAt({ urls, catalog }: Site, url: string): Post | undefined {
  const path = urls.pathOf(url.replace(/[?#].*/s, ""));
  return path === undefined ? undefined : catalog.byPath.get(withoutFinalSlash(path));
}

async function linksTo(site: Site, from: Post, post: Post, names: ReadonlySet<string>): Promise<boolean> {
  const links = linksFrom(site, from);
  // What an engine makes of a template tag depends on the other posts, which may have changed since the scan.
  for (const { address, name } of (site.format.rewrite ? scan : keptScan)(site, from).links) {
    const ordinary = names.has(name) ? await ordinaryAddress(address, links) : undefined;
    const target = ordinary === undefined ? undefined : await links.resolve(ordinary, false);
    if (target?.url && !target.isMissing && postAt(site, target.url) === post) return true;
  }
  return false;
}

/** The newest of the listed articles that link to a post. `site` is the edition in the post's language. */
export async function backlinksOf(site: Site, post: Post): Promise<Post[]> {
  const linkers = await linkersByName(site);
  if (linkers.size === 0) return [];
  const names = await namesOf(site, post);
  const candidates = [...new Set([...names].flatMap((name) => linkers.get(name) ?? []))]
    .filter((from) => from !== post)
    .map((from) => ({ from, place: placeOf(site.catalog, from) }))
    .sort((a, b) => a.place - b.place);
  const found: Post[] = [];
  for (const { from } of candidates) {
    if (await linksTo(site, from, post, names)) found.push(from);
    if (found.length === mostBacklinks) break;
  }
  return found;
}
