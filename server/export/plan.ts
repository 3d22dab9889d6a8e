import { ProblemsError, quoted } from "../content/problem.js";
import { foldersUpFrom, lastPartOf, parentOf } from "../files/file-paths.js";
import { redirectsName } from "../files/layout.js";
import type { Revision } from "../git/history/file-revisions.js";
import { hasSharp } from "../images/sharp.js";
import { allListings, allViews } from "../site/addresses/all-routes.js";
import { engineListPaths } from "../site/addresses/engine-lists.js";
import { pathsInMovedFolders } from "../site/addresses/moved-folders.js";
import { formerNamings, formerPaths } from "../site/addresses/moved-posts.js";
import { redirectsOf } from "../site/addresses/redirects.js";
import type { ViewRoute } from "../site/addresses/routes.js";
import { feedBelow, feedFormats, feedPath, jsonPath, jsonPathOfView, pathOfView } from "../site/addresses/routes.js";
import { servedFiles } from "../site/addresses/served-files.js";
import { changesUrlOf, type Location, locate } from "../site/addresses/what-is-at.js";
import { editionsOf, prefixOf } from "../site/editions.js";
import { withoutFinalSlash } from "../site/posts/name-from-file.js";
import { publicRevisions } from "../site/posts/public-revisions.js";
import type { Site } from "../site/site.js";
import { sitemapParts } from "../views/documents/sitemap.js";
import { latestChanges } from "../views/pages/changes-view.js";
import { exportedPathsOf, isPortable, pageFile } from "./addresses.js";
import { isSafePath } from "./manifest.js";

/** The work for one URL. */
export interface ExportStep {
  readonly path: string;
  /** The files that the step makes. If two steps want the same file, the earlier step gets it. */
  readonly files: readonly string[];
}

export const notFoundPath = "/404.html";

/** Without it, GitHub Pages leaves out every name that starts with `_`. */
export const noJekyllPath = "/.nojekyll";

export async function planExport(site: Site): Promise<{ steps: ExportStep[]; warnings: string[] }> {
  if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
  // Pages name their pictures before those are made, so it must be certain whether they can be.
  await hasSharp();
  const { aliases, byName } = site.catalog;
  // Posts come first, so that lists find their teasers made.
  const changes = await changesRoutes(site);
  const steps = [...(await allViews(site)), ...changes].map((route): ExportStep => {
    const path = pathOfView(route);
    return { path, files: [pageFile(path), jsonPathOfView(site, route)] };
  });
  steps.push({ path: notFoundPath, files: [notFoundPath] }, { path: noJekyllPath, files: [noJekyllPath] });

  const fed = allListings(site).filter(({ view }) => view !== "archives");
  const otherPaths = new Set([
    ...fed.flatMap((listing) => feedFormats.map((format) => feedPath(listing, format))),
    ...changes.flatMap((route) =>
      route.page > 1 ? [] : feedFormats.map((format) => feedBelow(pathOfView(route), format)),
    ),
    ...["/sitemap.xml", ...sitemapParts(site), "/robots.txt"],
    ...[...site.theme.assets.keys(), ...servedFiles(site).keys()],
    ...[...aliases.keys(), ...(await formerPaths(site)), ...engineListPaths(site).keys(), "/article"],
    ...[...byName.keys()].map((name) => `/article/${name}`),
    ...(await pathsLeftByMoves(site)),
    ...redirectsOf(site).exact.keys(),
    ...site.theme.documents.map((name) => `/${name}`),
  ]);
  const [exported, lists] = [exportedPathsOf(site), engineListPaths(site)];
  for (const path of otherPaths) {
    const location = await exportedAt(site, path);
    const type = location?.type;
    // Another engine's URL for a tag is not worth an export that its host refuses.
    if (type === "redirect" && !isPortable(exported(path)) && lists.has(path)) continue;
    if (type && type !== "api" && (location.type !== "view" || location.asJson))
      steps.push({ path, files: [type === "redirect" ? pageFile(path) : path] });
  }
  const { claimed, skipped } = claimFiles(steps);
  const warnings = [
    ...skipped.map(leftOutWarning),
    ...namingWarnings(claimed.map(({ path }) => exported(path))),
    ...patternWarnings(site),
  ];
  return { steps: claimed, warnings };
}

/** No page can stand for a pattern. A `_redirects` that is exported is left to the host. */
function patternWarnings(site: Site): string[] {
  const exportedRules = servedFiles(site).get(`/${redirectsName}`);
  return redirectsOf(site)
    .patterns.filter(({ file }) => file !== exportedRules)
    .map(
      ({ from }) =>
        `the redirect from ${quoted(from)} is a pattern, which an export cannot hold; set it up at your host`,
    );
}

export const leftOutWarning = (path: string): string =>
  `${path} was left out, because a file system cannot hold it beside the other files; rename it`;

/** The names that work here, and would not on another host or system. Each is named once, without what lies below it. */
function namingWarnings(paths: readonly string[]): string[] {
  const spellings = new Map<string, string>();
  const warnings = new Map<string, string>();
  const warn = (path: string, text: string): void => {
    // The paths of a post's versions end in the post's name, so warnings are kept by name to avoid repeats.
    const name = lastPartOf(withoutFinalSlash(path));
    if (!warnings.has(name)) warnings.set(name, text);
  };
  for (const path of paths.map(withoutFinalSlash)) {
    const other = spellings.get(path.toLowerCase()) ?? path;
    spellings.set(path.toLowerCase(), other);
    if (other !== path)
      warn(
        path,
        `${other} and ${path} differ only in letter case, so on Windows, macOS and some hosts one replaces the other; rename one`,
      );
    if (!isPortable(path))
      warn(path, `${path} has a name that Netlify or Windows refuses; rename it if you host the export there`);
  }
  return [...warnings.values()];
}

async function changesRoutes(site: Site): Promise<Extract<ViewRoute, { type: "changes" }>[]> {
  const routes = [];
  for (const one of editionsOf(site)) {
    if (!(await changesUrlOf(one))) continue;
    const pages = Math.max(1, Math.ceil((await latestChanges(one)).length / site.config.perPage));
    for (let page = 1; page <= pages; page++) routes.push({ type: "changes", edition: prefixOf(one), page } as const);
  }
  return routes;
}

/** What a moved post had besides its page: its JSON, its versions up to the move, and the files that went with it. */
async function pathsLeftByMoves(site: Site): Promise<string[]> {
  const namingsOf = await formerNamings(site);
  const pages = await formerPaths(site);
  for (const post of site.catalog.byPath.values()) {
    const names = new Set(namingsOf(post).map(({ name }) => name));
    names.delete(post.name);
    const revisions = names.size > 0 && post.kind === "article" ? await publicRevisions(site, post) : [];
    const placeOf = ({ path, blob }: Revision): string => `${path} ${site.record?.past.factsOf(blob).slug}`;
    for (const { commit } of revisions.filter((one) => placeOf(one) !== placeOf(revisions[0] ?? one))) {
      for (const [name, type] of [...names].flatMap((name) => [[name, "revision"] as const, [name, "diff"] as const]))
        pages.push(pathOfView({ type, post: { ...post, name }, sha: commit.sha }));
    }
  }
  return [...pages, ...pages.map(jsonPath), ...(await pathsInMovedFolders(site)).keys()];
}

/** The steps, each with only the files that no earlier one has taken or stands in the way of. */
function claimFiles(planned: readonly ExportStep[]): { claimed: ExportStep[]; skipped: string[] } {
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
  return { claimed: steps.filter(({ files }) => files.length > 0), skipped };
}

/** Only a browser follows a page that redirects, so the old file of a feed, of JSON or of a picture holds the thing itself. */
export async function exportedAt(site: Site, path: string): Promise<Location | undefined> {
  const location = await locate(site, path);
  const target = location?.type === "redirect" && /\.\w+$/.test(path) ? await locate(site, location.path) : undefined;
  return target?.type === "document" || target?.type === "file" || (target?.type === "view" && target.asJson)
    ? target
    : location;
}
