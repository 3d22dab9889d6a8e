import { batchesOf } from "../../base/batches.js";
import { escapeHtml } from "../../markdown/html/escape.js";
import { allListings, otherViews } from "../../site/addresses/all-routes.js";
import { listPath, pathOfView } from "../../site/addresses/routes.js";
import { editionsOf } from "../../site/editions.js";
import { withoutFinalSlash } from "../../site/posts/name-from-file.js";
import type { Post } from "../../site/posts/post.js";
import { wantsSitemap } from "../../site/posts/reach.js";
import { lastChangesOf } from "../../site/posts/updates.js";
import type { Site } from "../../site/site.js";
import { canonicalOf } from "../pages/post-extras.js";
import { iso } from "../pages/summaries.js";

// The protocol's limit for one file.
const urlsPerFile = 50_000;

function entriesOf(site: Site): { path: string; post?: Post }[] {
  const isOwnCanonical = (post: Post): boolean => {
    const canonical = canonicalOf(post);
    return !canonical || withoutFinalSlash(canonical) === withoutFinalSlash(site.urls.absolute(post.path));
  };
  const posts = editionsOf(site)
    .flatMap(({ catalog }) => [...catalog.articles, ...catalog.pages])
    .filter((post) => wantsSitemap(post) && isOwnCanonical(post))
    .map((post) => ({ path: post.path, post }));
  const lists = allListings(site).filter(({ view, key }) => view !== "archives" || key === "");
  const others = new Set([...lists.map((listing) => listPath(listing)), ...otherViews(site).map(pathOfView)]);
  return [...[...others].filter((path) => !site.catalog.byPath.has(path)).map((path) => ({ path })), ...posts];
}

/** The paths of the files that the sitemap is split into. The list is empty while one file is enough. */
export function sitemapParts(site: Site, entries = entriesOf(site)): string[] {
  const parts = Array.from(batchesOf(entries, urlsPerFile), (_, index) => `/sitemap-${index + 1}.xml`);
  return parts.length > 1 ? parts : [];
}

export async function sitemapOf(site: Site, part: number | undefined): Promise<string | undefined> {
  const entries = entriesOf(site);
  const location = (url: string): string => `<loc>${escapeHtml(url)}</loc>`;
  const wrap = (root: string, lines: readonly string[]): string =>
    `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${lines.join("\n")}\n</${root}>\n`;
  const parts = sitemapParts(site, entries).map((path) => `<sitemap>${location(site.urls.absolute(path))}</sitemap>`);
  if (part !== undefined && part > parts.length) return undefined;
  if (part === undefined && parts.length > 0) return wrap("sitemapindex", parts);
  const here = [...batchesOf(entries, urlsPerFile)][(part ?? 1) - 1] ?? [];
  const posts = here.flatMap(({ post }) => post ?? []);
  const lastChange = await lastChangesOf(site, posts);
  const lines = here.map(
    ({ path, post }) =>
      `<url>${location(site.urls.canonical(path))}${post ? `<lastmod>${iso(lastChange(post))}</lastmod>` : ""}</url>`,
  );
  return wrap("urlset", lines);
}

export function robotsOf(site: Site): string {
  const searches = editionsOf(site).map(({ urls }) => `Disallow: ${urls.of("/search")}?\n`);
  return `User-agent: *\n${searches.join("")}\nSitemap: ${site.urls.absolute("/sitemap.xml")}\n`;
}
