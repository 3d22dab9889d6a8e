import { projectsOf } from "../site/addresses/projects.js";
import {
  articlesIn,
  findView,
  type Listing,
  pageCount,
  subscribePath,
  type ViewRoute,
} from "../site/addresses/routes.js";
import { editionsOf } from "../site/editions.js";
import { publicRevisions } from "../site/posts/public-revisions.js";
import type { Site } from "../site/site.js";

/** Those of the site's own language. */
export function listingsOf(site: Site): Listing[] {
  const { catalog, edition } = site;
  const listings = (view: Listing["view"], keys: Iterable<string>): Listing[] =>
    [...keys].map((key) => ({ view, key, edition: edition?.language }));
  return [
    ...listings("index", [""]),
    ...listings("category", catalog.byCategory.keys()),
    ...listings("tag", catalog.byTag.keys()),
    ...listings("archives", ["", ...catalog.byPeriod.keys()]),
    ...listings("author", catalog.byAuthor.keys()),
    ...listings("series", catalog.bySeries.keys()),
  ].filter((listing) => articlesIn(site, listing));
}

export const allListings = (site: Site): Listing[] => editionsOf(site).flatMap(listingsOf);

/** One for each language, unless the blog has something of its own there. */
export function subscribeViews(site: Site): ViewRoute[] {
  return ["", ...site.catalog.editions.keys()]
    .flatMap((edition) => findView(site, subscribePath(edition)) ?? [])
    .filter(({ type }) => type === "subscribe");
}

/** Every view but the search. */
export async function allViews(site: Site): Promise<ViewRoute[]> {
  const routes: ViewRoute[] = ["", ...site.catalog.editions.keys()].flatMap((edition) => [
    { type: "categories", edition },
    { type: "tags", edition },
  ]);
  const posts = [...site.catalog.byPath.values()];
  if (site.config.history)
    await site.record?.past.learn(posts.flatMap((post) => post.revisions.map(({ blob }) => blob)));
  for (const post of posts) {
    routes.push({ type: "post", post });
    const revisions = post.kind === "article" ? await publicRevisions(site, post) : [];
    for (const { commit } of revisions)
      routes.push({ type: "revision", post, sha: commit.sha }, { type: "diff", post, sha: commit.sha });
  }
  for (const listing of allListings(site)) {
    for (let page = 1; page <= pageCount(site, listing); page++) routes.push({ type: "list", listing, page });
  }
  for (const name of site.theme.pages) routes.push({ type: "themePage", name });
  for (const project of projectsOf(site.config)) routes.push({ type: "project", project });
  return routes.concat(subscribeViews(site));
}
