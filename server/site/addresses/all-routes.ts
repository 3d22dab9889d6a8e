import { editionsOf } from "../editions.js";
import { groupings } from "../posts/groups.js";
import { publicRevisions } from "../posts/public-revisions.js";
import type { Site } from "../site.js";
import { inEdition } from "./language-prefix.js";
import { projectsOf } from "./projects.js";
import { articlesIn, findView, hasVersionUrls, home, type Listing, pageCount, type ViewRoute } from "./routes.js";

/** The lists of the site's own language. */
export function listingsOf(site: Site): Listing[] {
  const edition = site.edition?.language;
  const grouped = groupings.flatMap((view) => ["", ...site.catalog.groups[view].keys()].map((key) => ({ view, key })));
  return [home, ...grouped].map((listing) => ({ ...listing, edition })).filter((listing) => articlesIn(site, listing));
}

export const allListings = (site: Site): Listing[] => editionsOf(site).flatMap(listingsOf);

/** The overviews in each language, the theme's pages and the projects, unless the blog has something of its own there. */
export function otherViews(site: Site): ViewRoute[] {
  const overviews = ["", ...site.catalog.editions.keys()].flatMap((edition) =>
    ["/categories", "/tags", "/subscribe"].map((path) => inEdition(edition, path)),
  );
  const names = [...site.theme.pages, ...projectsOf(site.config).map(({ name }) => name)];
  return [...new Set([...overviews, ...names.map((name) => `/${name}`)])]
    .flatMap((path) => findView(site, path) ?? [])
    .filter(({ type }) => type !== "post");
}

/** Every view but the search. */
export async function allViews(site: Site): Promise<ViewRoute[]> {
  const routes: ViewRoute[] = [];
  const posts = [...site.catalog.byPath.values()];
  if (site.config.history) await site.record?.past.learnVersionsOf(posts);
  for (const post of posts) {
    routes.push({ type: "post", post });
    const shas = hasVersionUrls(site, post) ? (await publicRevisions(site, post)).map(({ commit }) => commit.sha) : [];
    for (const [index, sha] of shas.entries()) {
      routes.push({ type: "revision", post, sha }, { type: "diff", post, sha });
      // Of all pairs, only these are linked.
      if (index > 1) routes.push({ type: "diff", post, sha: shas[0] ?? sha, from: sha });
    }
  }
  for (const listing of allListings(site)) {
    for (let page = 1; page <= pageCount(site, listing); page++) routes.push({ type: "list", listing, page });
  }
  return routes.concat(otherViews(site));
}
