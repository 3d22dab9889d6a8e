// Where the blog's old engine put its lists and feeds. Readers and feed readers keep those addresses.

import { memo } from "../../base/memo.js";
import { languagesOf } from "../../content/config.js";
import type { ListTarget, OldList } from "../../engines/engine.js";
import { editionOf } from "../editions.js";
import { lettersOf, tagKey, tidyUrlPath, withoutFinalSlash } from "../posts/name-from-file.js";
import { postInfosOf } from "../posts/post-info.js";
import type { Site } from "../site.js";
import { editionNamed, inEdition, withoutLanguage } from "./language-prefix.js";
import { articlesIn, type FeedFormat, feedPath, home, keyIn, type Listing, listPath, pageCount } from "./routes.js";

const keyOf = (path: string): string => withoutFinalSlash(tidyUrlPath(path.replace(/\/index\.html$/, "/")));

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

// The entries are reversed, so that here too the first one for a path stays.
const inLowerCase = memo(
  (site: Site) => new Map([...engineListPaths(site)].reverse().map(([from, to]) => [from.toLowerCase(), to])),
);

export function engineListPath(site: Site, path: string): string | undefined {
  if (path === "/index.html" && site.format.oldLists) return "/";
  return engineListPaths(site).get(keyOf(path)) ?? inLowerCase(site).get(keyOf(path).toLowerCase());
}

const tagsByLetters = memo(
  ({ catalog }: Site) => new Map([...catalog.groups.tag.keys()].reverse().map((key) => [lettersOf(key), key])),
);

/** The list that another engine may have had at a path of one language. */
function formerListing(site: Site, root: string): Listing | undefined {
  const edition = site.edition?.language;
  const name = /^\/(?:tags?|categor(?:y|ies))\/(.+)$/s.exec(root)?.[1];
  const period = /^(?:\/category(?:\/.+?)?)?\/(\d{4}(?:\/\d\d)?)$/s.exec(root)?.[1];
  const candidates: Listing[] = [
    root ? { view: "category", key: root.slice(1) } : home,
    ...(name ? [tagKey(name), tagsByLetters(site).get(lettersOf(name) || "/") ?? ""] : []).map(
      (key) => ({ view: "tag", key }) as const,
    ),
    ...(period && !site.format.isOwn ? [{ view: "archives", key: period } as const] : []),
  ];
  return candidates.map((one) => ({ ...one, edition })).find((one) => articlesIn(site, one));
}

/** Whatever the engine was: `/SECTION`, `/tags/TAG`, `/categories/TAG` and `/YEAR`, and the feeds of those and of the whole blog. */
export function formerListPath(site: Site, whole: string): string | undefined {
  const { edition, path } = withoutLanguage(whole, languagesOf(site.config));
  const [, root = "", feed] =
    /^(.*?)(?:\/((?:index|rss2?|atom|feed)\.xml|(?:feed|rss|atom)(?:\/index\.xml)?))?$/s.exec(path) ?? [];
  const inLanguage = editionOf(site, edition);
  const asList = feed && !feed.includes(".") ? formerListing(inLanguage, path) : undefined;
  const listing = asList ?? formerListing(inLanguage, root);
  const isFeed = feed && !asList && listing?.view !== "archives";
  const target = listing && (isFeed ? feedPath(listing, feed.startsWith("atom") ? "atom" : "rss") : listPath(listing));
  return target === whole ? undefined : target;
}
