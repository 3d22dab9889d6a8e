// Where the blog's old engine put its lists and feeds. Readers and feed readers keep those addresses.
import { memo } from "../../base/memo.js";
import type { ListTarget, OldList } from "../../engines/engine.js";
import { editionOf } from "../editions.js";
import { tagKey, tidyPath, withoutFinalSlash } from "../posts/name-from-file.js";
import { postInfosOf } from "../posts/post-info.js";
import type { Site } from "../site.js";
import { editionNamed, inEdition } from "./language-prefix.js";
import { articlesIn, type FeedFormat, feedPath, home, keyIn, type Listing, listPath, pageCount } from "./routes.js";

const keyOf = (path: string): string => withoutFinalSlash(tidyPath(path.replace(/\/index\.html$/, "/")));

function formatOf(feed: string): FeedFormat {
  return feed.endsWith(".json") ? "json" : /atom[^/]*\/?$/.test(feed) ? "atom" : "rss";
}

/** A list that would be empty has no page, so it leads to the one above it. */
function* redirectsOf(whole: Site, { path, to, pagePath, feeds = [] }: OldList): Generator<[from: string, to: string]> {
  const edition = editionNamed(whole.config, to.language);
  const site = editionOf(whole, edition);
  const { view, key = "" }: ListTarget = to;
  const isList = view !== "tags" && view !== "categories" && view !== "search";
  const wanted: Listing | undefined = isList ? { view, key: keyIn(view, key), edition } : undefined;
  const articles = wanted && articlesIn(site, wanted);
  const above = view === "tag" ? "/tags" : view === "category" || view === "author" ? "/" : `/${view}`;
  const pageAt = (page: number): string =>
    wanted && articles ? listPath(wanted, Math.min(page, pageCount(site, wanted))) : inEdition(edition, above);
  const pages = Math.ceil((articles?.length ?? 0) / site.config.perPage);
  const fed = wanted && articles && view !== "archives" ? wanted : { ...home, edition };
  yield [path, pageAt(1)];
  for (let page = 1; pagePath && page <= pages; page++) yield [pagePath(page), pageAt(page)];
  for (const feed of feeds) yield [feed, feedPath(fed, formatOf(feed))];
}

/** From each old path, without a final slash, to donabe's. */
export const engineListPaths = memo((site: Site): ReadonlyMap<string, string> => {
  const { format } = site;
  const lists = [...(format.oldLists?.(postInfosOf(site).listed) ?? []), ...format.listPages.values()];
  const paths = new Map<string, string>();
  for (const [old, to] of lists.flatMap((list) => (list ? [...redirectsOf(site, list)] : []))) {
    const from = keyOf(old);
    if (!paths.has(from) && from !== withoutFinalSlash(to)) paths.set(from, to);
  }
  return paths;
});

// Reversed, so that here too the first for a path stays.
const inLowerCase = memo(
  (site: Site) => new Map([...engineListPaths(site)].reverse().map(([from, to]) => [from.toLowerCase(), to])),
);

export function engineListPath(site: Site, path: string): string | undefined {
  if (path === "/index.html" && site.format.oldLists) return "/";
  return engineListPaths(site).get(keyOf(path)) ?? inLowerCase(site).get(keyOf(path).toLowerCase());
}

/** Whatever the engine was: `/SECTION`, `/tags/TAG` and `/categories/TAG`, and the feeds of those and of the whole blog. */
export function formerListPath(site: Site, path: string): string | undefined {
  const [, root = "", feed] = /^(.*?)(?:\/(index|rss2?|atom|feed)\.xml)?$/s.exec(path) ?? [];
  const tag = /^\/(?:tags|categories)\/(.+)$/s.exec(root)?.[1];
  const inSection: Listing = root ? { view: "category", key: root.slice(1) } : home;
  const listing: Listing = tag ? { view: "tag", key: tagKey(tag) } : inSection;
  if (!articlesIn(site, listing)) return undefined;
  return feed ? feedPath(listing, feed === "atom" ? "atom" : "rss") : listPath(listing);
}
