import { escapeHtml } from "../../markdown/html/escape.js";
import { projectsOf } from "../../site/addresses/projects.js";
import { listPath } from "../../site/addresses/routes.js";
import type { Site } from "../../site/site.js";
import { iso } from "../pages/summaries.js";
import { lastChange } from "./feeds.js";

// The protocol's limit for one file.
const urlsPerFile = 50_000;

function entriesOf(site: Site): { path: string; changed?: number }[] {
  const { catalog, theme, config } = site;
  const posts = [...catalog.articles, ...catalog.pages].map((post) => ({ path: post.path, changed: lastChange(post) }));
  const others = [
    ...["/", "/archives", "/categories", "/tags"],
    ...[...catalog.byCategory.keys()].map((key) => listPath({ view: "category", key })),
    ...[...catalog.byTag.keys()].map((key) => listPath({ view: "tag", key })),
    ...[...theme.pages, ...projectsOf(config).map(({ name }) => name)].map((name) => `/${name}`),
  ];
  return [...[...new Set(others)].filter((path) => !catalog.byPath.has(path)).map((path) => ({ path })), ...posts];
}

/** Empty while one file is enough. */
export function sitemapParts(site: Site, entries = entriesOf(site)): string[] {
  const count = Math.ceil(entries.length / urlsPerFile);
  return count > 1 ? Array.from({ length: count }, (_, index) => `/sitemap-${index + 1}.xml`) : [];
}

export function sitemapOf(site: Site, part: number | undefined): string | undefined {
  const entries = entriesOf(site);
  const parts = sitemapParts(site, entries);
  const location = (path: string): string => `<loc>${escapeHtml(site.urls.absolute(path))}</loc>`;
  const wrap = (root: string, lines: readonly string[]): string =>
    `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${lines.join("\n")}\n</${root}>\n`;
  if (part !== undefined && part > parts.length) return undefined;
  if (part === undefined && parts.length > 0)
    return wrap(
      "sitemapindex",
      parts.map((path) => `<sitemap>${location(path)}</sitemap>`),
    );
  const start = ((part ?? 1) - 1) * urlsPerFile;
  const lines = entries
    .slice(start, start + urlsPerFile)
    .map(
      ({ path, changed }) =>
        `<url>${location(path)}${changed === undefined ? "" : `<lastmod>${iso(changed)}</lastmod>`}</url>`,
    );
  return wrap("urlset", lines);
}

export function robotsOf({ urls }: Site): string {
  return `User-agent: *\nDisallow: ${urls.of("/search")}?\n\nSitemap: ${urls.absolute("/sitemap.xml")}\n`;
}
