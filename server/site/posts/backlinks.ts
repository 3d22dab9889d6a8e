// Rendering the whole blog after each push would be slow. So posts are filed under the last word of each address in
// them, and a post's page renders only those that are filed under one of its own names.

import { batchesOf } from "../../base/batches.js";
import { addUnder } from "../../base/lists-by-key.js";
import { memo } from "../../base/memo.js";
import { present } from "../../base/present.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { withoutSuffix } from "../../markdown/html/schemes.js";
import { markdownOf } from "../rendering/engine-syntax.js";
import { renderPost } from "../rendering/rendered-posts.js";
import type { Site } from "../site.js";
import { oldestFirst } from "./catalog.js";
import { pastNamesOf } from "./former-places.js";
import { lastNameIn, linkNamesIn, mayLinkInternally } from "./link-names.js";
import { withoutFinalSlash } from "./name-from-file.js";
import type { Post } from "./post.js";
import { hostOf, linksOnPage } from "./used-files.js";

const mostBacklinks = 50;
/** As many posts are rendered at a time, so that one page does not fill the pool's queue. */
const batchSize = 10;

/** By a post's body, which stays the same object while its file is unchanged, also under an engine. */
const scans = new WeakMap<Buffer, { readonly host: string; readonly names: readonly string[] }>();

/** The start of a template tag or of a component, which an engine may turn into a link. */
const templateSign = /\{[{%]|<[A-Z]/;

async function scanLinks(site: Site, post: Post, host: string): Promise<readonly string[]> {
  const { bodyBytes } = post.source.document;
  const mayLink =
    mayLinkInternally(bodyBytes, host) || (site.format.rewrite && templateSign.test(bodyBytes.toString("latin1")));
  const names = mayLink ? linkNamesIn((await markdownOf(site, post)).text, host) : [];
  scans.set(bodyBytes, { host, names });
  return names;
}

/** The listed articles, newest first, under the name in each of their links. */
const linkersByName = memo(async (site: Site): Promise<ReadonlyMap<string, readonly Post[]>> => {
  const linkers = new Map<string, Post[]>();
  const host = hostOf(site);
  await forEachInSlices(site.catalog.articles, (post) => {
    const file = (names: readonly string[]): void => {
      for (const name of names) addUnder(linkers, name, post);
    };
    const known = scans.get(post.source.document.bodyBytes);
    return known?.host === host ? file(known.names) : scanLinks(site, post, host).then(file);
  });
  return linkers;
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

/** The newest of the listed articles that link to a post. `site` is the edition in the post's language. */
export async function backlinksOf(site: Site, post: Post): Promise<Post[]> {
  const linkers = await linkersByName(site);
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
