// URLs that the engine which served the blog before gave to things other than posts. Readers and feed readers keep them.

import { tagKey } from "../posts/name-from-file.js";
import type { Site } from "../site.js";
import { articlesIn, feedPath, home, type Listing, listPath } from "./routes.js";

/** `/SECTION`, `/tags/TAG` and `/categories/TAG`, and the feeds of those and of the whole blog. */
export function formerListPath(site: Site, path: string): string | undefined {
  const [, root = "", feed] = /^(.*?)(?:\/(index|rss2?|atom|feed)\.xml)?$/s.exec(path) ?? [];
  const tag = /^\/(?:tags|categories)\/(.+)$/s.exec(root)?.[1];
  const inSection: Listing = root ? { view: "category", key: root.slice(1) } : home;
  const listing: Listing = tag ? { view: "tag", key: tagKey(tag) } : inSection;
  if (!articlesIn(site, listing)) return undefined;
  return feed ? feedPath(listing, feed === "atom" ? "atom" : "rss") : listPath(listing);
}
