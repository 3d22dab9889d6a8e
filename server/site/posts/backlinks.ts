// Rendering the whole blog after each push would be slow. So posts are filed under the last word of each address in
// them, and a post's page renders only those that are filed under one of its own names.

import { batchesOf } from "../../base/batches.js";
import { addUnder } from "../../base/lists-by-key.js";
import { memo } from "../../base/memo.js";
import { present } from "../../base/present.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { withoutSuffix } from "../../markdown/html/schemes.js";
import { isSlowToRewrite, markdownOf, mayHaveOwnBlocks } from "../rendering/engine-syntax.js";
import { hostOf } from "../rendering/links.js";
import { renderPost, retryPages } from "../rendering/rendered-posts.js";
import type { Site } from "../site.js";
import { oldestFirst } from "./catalog.js";
import { pastNamesOf } from "./former-places.js";
import { lastNameIn, linkNamesIn, mayLinkInternally } from "./link-names.js";
import { withoutFinalSlash } from "./name-from-file.js";
import type { Post } from "./post.js";
import { linksOnPage } from "./used-files.js";

const mostBacklinks = 50;
/** As many posts are rendered at a time, so that one page does not fill the pool's queue. */
const batchSize = 10;

/**
 * The link names found in each post's body, which stays the same object while its file is unchanged, also under an
 * engine.
 */
const scans = new WeakMap<Buffer, { readonly host: string; readonly names: readonly string[] }>();

/** The start of a template tag or of a component, which an engine may turn into a link. */
const templateSign = /\{[{%]|<[A-Z]/;

function mayLink(site: Site, { source: { document } }: Post, host: string): boolean {
  if (mayLinkInternally(document.bodyBytes, host) || mayHaveOwnBlocks(site, document.bodyBytes)) return true;
  return site.format.rewrite !== undefined && templateSign.test(document.bodyBytes.toString("latin1"));
}

/** The listed articles under the name in each of their links. Those whose template syntax is slow are filed `late`. */
const linkersByName = memo(async (site: Site) => {
  const [linkers, host] = [new Map<string, Post[]>(), hostOf(site)];
  const late: Promise<void>[] = [];
  const file = (post: Post, names: readonly string[]): void => {
    scans.set(post.source.document.bodyBytes, { host, names });
    for (const name of names) addUnder(linkers, name, post);
  };
  const scan = async (post: Post): Promise<void> => {
    const filing = markdownOf(site, post).then(({ text }) => file(post, linkNamesIn(text, host)));
    if (await isSlowToRewrite(site, post)) late.push(filing.then(() => retryPages(site)));
    else await filing;
  };
  await forEachInSlices(site.catalog.articles, (post) => {
    const known = scans.get(post.source.document.bodyBytes);
    if (known?.host !== host) return mayLink(site, post, host) ? scan(post) : file(post, []);
    for (const name of known.names) addUnder(linkers, name, post);
  });
  return { linkers, late };
});

/** All that a link may call a post, by what it is now or once was. */
async function namesOf({ record }: Pick<Site, "record">, post: Post): Promise<Set<string>> {
  await record?.past.learnVersionsOf([post]);
  const formerPaths = post.revisions.flatMap(({ path, blob }) =>
    present([path, path.replace(/(?<=^|\/)\d{4}-\d\d?-\d\d?/g, ""), record?.past.factsOf(blob).permalink?.text]),
  );
  const former = [...formerPaths, ...pastNamesOf({ record }, post)];
  const { path, file, name, title, source } = post;
  const { heading, aliases } = source.document;
  return new Set([path, file, name, title, heading?.typed ?? title, ...aliases, ...former].map(lastNameIn));
}

/** The post at a URL that a resolved link has. */
export function postAt({ urls, catalog }: Pick<Site, "urls" | "catalog">, url: string): Post | undefined {
  const path = urls.pathOf(withoutSuffix(url));
  return path === undefined ? undefined : catalog.byPath.get(withoutFinalSlash(path));
}

const linkedPosts = memo((site: Site) =>
  memo(async (from: Post) => {
    const links = await linksOnPage(site, from, await renderPost(site, from), ({ isHidden }) => !isHidden);
    return links.map(([, url]) => postAt(site, url));
  }),
);

/**
 * The newest of the listed articles that link to a post. `site` is the edition in the post's language. Unless it `waits`,
 * a post whose template syntax is slow counts only once that is done, when the site's pages are made again.
 */
export async function backlinksOf(site: Site, post: Post, waits = false): Promise<Post[]> {
  const { linkers, late } = await linkersByName(site);
  if (waits) await Promise.all(late);
  if (linkers.size === 0) return [];
  const names = await namesOf(site, post);
  const candidates = [...new Set([...names].flatMap((name) => linkers.get(name) ?? []))].filter((one) => one !== post);
  const found: Post[] = [];
  for (const batch of batchesOf(candidates.sort(oldestFirst).reverse(), batchSize)) {
    if (found.length >= mostBacklinks) break;
    const linked = await Promise.all(batch.map(linkedPosts(site)));
    found.push(...batch.filter((_, index) => linked[index]?.includes(post)));
  }
  return found.slice(0, mostBacklinks);
}
