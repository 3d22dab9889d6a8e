import { ProblemsError } from "../content/problem.js";
import { escapeHtml } from "../markdown/html/escape.js";
import { formerPaths } from "../site/addresses/moved-posts.js";
import { articlesIn, feedFormats, feedPath, jsonPath, pathOfView, type ViewRoute } from "../site/addresses/routes.js";
import { servedFiles } from "../site/addresses/served-files.js";
import { locate } from "../site/addresses/what-is-at.js";
import type { Site } from "../site/site.js";
import { allListings, allViews } from "./all-routes.js";
import { documentOf } from "./documents/documents.js";
import { sitemapParts } from "./documents/sitemap.js";
import { htmlOf, modelOf, notFoundModel } from "./view.js";
import type { ViewContext } from "./view-context.js";

/** One file of a static site: its content, or the blog's file that it is a copy of. */
export type ExportFile = { readonly path: string } & (
  | { readonly content: string | Buffer }
  | { readonly copyOf: string }
);

/** The work for one URL. It is plain data, so that another thread can do it. */
export interface ExportStep {
  readonly path: string;
  /** Those that it makes. Where two steps want the same one, the earlier step is meant. */
  readonly files: readonly string[];
  /** From 0 for the newest post to just under 1 for the oldest. Steps of like age render the same posts. */
  readonly age: number;
}

const notFoundPath = "/404.html";

const pageFile = (path: string): string => (/\.html?$/.test(path) ? path : `${path.replace(/\/$/, "")}/index.html`);

export async function planExport(site: Site): Promise<ExportStep[]> {
  if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
  const { articles, aliases, byName } = site.catalog;
  const ages = new Map(articles.map((post, place) => [post, place / articles.length]));
  const ageOf = (route: ViewRoute): number => {
    const listed = route.type === "list" ? articlesIn(site, route.listing) : undefined;
    const post = "post" in route ? route.post : "page" in route && listed?.[(route.page - 1) * site.config.perPage];
    return (post && ages.get(post)) || 0;
  };
  const steps = (await allViews(site)).map((route): ExportStep => {
    const path = pathOfView(route);
    return { path, files: [pageFile(path), jsonPath(path)], age: ageOf(route) };
  });
  steps.push({ path: notFoundPath, files: [notFoundPath], age: 0 });

  const withFeeds = allListings(site).filter(({ view }) => view !== "archives");
  for (const [place, listing] of withFeeds.entries()) {
    // Wherever they are made they render their posts again, so they are spread evenly.
    for (const path of feedFormats.map((format) => feedPath(listing, format)))
      steps.push({ path, files: [path], age: place / withFeeds.length });
  }
  const otherPaths = new Set([
    ...["/sitemap.xml", ...sitemapParts(site), "/robots.txt"],
    ...[...site.theme.assets.keys(), ...servedFiles(site).keys()],
    ...[...aliases.keys(), ...(await formerPaths(site)), "/article"],
    ...[...byName.keys()].map((name) => `/article/${name}`),
  ]);
  for (const path of otherPaths) {
    const type = (await locate(site, path))?.type;
    if (type && type !== "view") steps.push({ path, files: [type === "redirect" ? pageFile(path) : path], age: 0 });
  }
  return steps;
}

export async function filesOfStep(given: ViewContext, { path, files }: ExportStep): Promise<ExportFile[]> {
  const made = await filesAt({ ...given, isExport: true }, path);
  return made.filter((file) => files.includes(file.path));
}

async function filesAt(context: ViewContext, path: string): Promise<ExportFile[]> {
  const { site } = context;
  const location = await locate(site, path);
  if (path === notFoundPath && location?.type !== "view")
    return [{ path, content: htmlOf(site, await notFoundModel(context)) }];
  switch (location?.type) {
    case "view": {
      const model = await modelOf(context, location.route);
      if (!model) return [];
      return [
        { path: pageFile(path), content: htmlOf(site, model) },
        { path: jsonPath(path), content: JSON.stringify(model) },
      ];
    }
    case "document": {
      const document = await documentOf(site, location.route);
      return document ? [{ path, content: document.text }] : [];
    }
    case "asset":
      return [{ path, content: location.asset.bytes }];
    case "file":
      return [{ path, copyOf: location.file }];
    case "redirect":
      return [{ path: pageFile(path), content: redirectPage(site, location.path) }];
    default:
      return [];
  }
}

function redirectPage({ urls }: Site, target: string): string {
  const url = escapeHtml(urls.of(target));
  const head = `<meta charset="utf-8"><title>${url}</title><link rel="canonical" href="${escapeHtml(urls.absolute(target))}">`;
  return `<!doctype html>${head}<meta http-equiv="refresh" content="0; url=${url}"><a href="${url}">${url}</a>\n`;
}
