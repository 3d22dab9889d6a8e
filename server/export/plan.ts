import { ProblemsError } from "../content/problem.js";
import { foldersUpFrom, parentOf } from "../files/file-paths.js";
import { hasSharp } from "../images/sharp.js";
import { allListings, allViews } from "../site/addresses/all-routes.js";
import { engineListPaths } from "../site/addresses/engine-lists.js";
import { formerPaths } from "../site/addresses/moved-posts.js";
import { feedFormats, feedPath, jsonPathOfView, pathOfView } from "../site/addresses/routes.js";
import { servedFiles } from "../site/addresses/served-files.js";
import { type Location, locate } from "../site/addresses/what-is-at.js";
import type { Site } from "../site/site.js";
import { sitemapParts } from "../views/documents/sitemap.js";
import { isSafePath } from "./manifest.js";

/** The work for one URL. */
export interface ExportStep {
  readonly path: string;
  /** Those that it makes. Where two steps want the same one, the earlier step is meant. */
  readonly files: readonly string[];
}

export const notFoundPath = "/404.html";

export const pageFile = (path: string): string =>
  /\.html?$/.test(path) ? path : `${path.replace(/\/$/, "")}/index.html`;

export async function planExport(site: Site): Promise<{ steps: ExportStep[]; skipped: string[] }> {
  if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
  // Pages name their pictures before those are made, so it must be certain whether they can be.
  await hasSharp();
  const { aliases, byName } = site.catalog;
  // Posts come first, so that lists find their teasers made.
  const steps = (await allViews(site)).map((route): ExportStep => {
    const path = pathOfView(route);
    return { path, files: [pageFile(path), jsonPathOfView(route)] };
  });
  steps.push({ path: notFoundPath, files: [notFoundPath] });

  const fed = allListings(site).filter(({ view }) => view !== "archives");
  const otherPaths = new Set([
    ...fed.flatMap((listing) => feedFormats.map((format) => feedPath(listing, format))),
    ...["/sitemap.xml", ...sitemapParts(site), "/robots.txt"],
    ...[...site.theme.assets.keys(), ...servedFiles(site).keys()],
    ...[...aliases.keys(), ...(await formerPaths(site)), ...engineListPaths(site).keys(), "/article"],
    ...[...byName.keys()].map((name) => `/article/${name}`),
  ]);
  for (const path of otherPaths) {
    const type = (await exportedAt(site, path))?.type;
    if (type && type !== "view") steps.push({ path, files: [type === "redirect" ? pageFile(path) : path] });
  }
  return claimFiles(steps);
}

/** The steps, each with only the files that no earlier one has taken or stands in the way of. */
function claimFiles(planned: readonly ExportStep[]): { steps: ExportStep[]; skipped: string[] } {
  const files = new Set<string>();
  const folders = new Set<string>();
  const skipped: string[] = [];
  const take = (path: string): boolean => {
    const file = path.slice(1);
    if (files.has(file)) return false;
    const above = foldersUpFrom(parentOf(file));
    if (folders.has(file) || above.some((folder) => files.has(folder)) || !isSafePath(file)) {
      skipped.push(path);
      return false;
    }
    files.add(file);
    for (const folder of above) folders.add(folder);
    return true;
  };
  const steps = planned.map((step) => ({ ...step, files: step.files.filter(take) }));
  return { steps: steps.filter(({ files }) => files.length > 0), skipped };
}

/** A feed reader does not follow a page that redirects, so a feed's old file holds the feed itself. */
export async function exportedAt(site: Site, path: string): Promise<Location | undefined> {
  const location = await locate(site, path);
  const target =
    location?.type === "redirect" && /\.(xml|rss|atom|json)$/.test(path)
      ? await locate(site, location.path)
      : undefined;
  return target?.type === "document" ? target : location;
}
