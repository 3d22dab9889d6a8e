import { memo } from "../../base/memo.js";
import { articlesIn, type Listing, listPath } from "../../site/addresses/routes.js";
import type { Site } from "../../site/site.js";

const known = memo((_site: Site) => new Map<string, string | null>());

function findUrl(site: Site, listing: Listing): string | null {
  const path = listPath(listing);
  if (articlesIn(site, listing)) return site.urls.of(path);
  const holder = site.catalog.byPath.get(path);
  return holder && holder.markedState !== "unlisted" ? site.urls.of(holder.path) : null;
}

/** The page of an author or a series, or the writer's own page in its place. Null if there is neither. */
export function listUrl(site: Site, view: "author" | "series", key: string): string | null {
  const [urls, id] = [known(site), `${view}/${key}`];
  if (!urls.has(id)) urls.set(id, findUrl(site, { view, key, edition: site.edition?.language }));
  return urls.get(id) ?? null;
}
