import { languagesOf } from "../../content/config.js";
import { previewWidth } from "../../images/widths.js";
import { extraAt } from "../../theme/extras.js";
import type { Asset } from "../../theme/theme.js";
import { prefixOf, wholeOf } from "../editions.js";
import { type Photo, photoOf, previewedPhotoOf } from "../pictures/photos.js";
import { withoutFinalSlash } from "../posts/name-from-file.js";
import { publicRevisions } from "../posts/public-revisions.js";
import type { Site } from "../site.js";
import { engineListPath, formerListPath } from "./engine-lists.js";
import { inEdition, withoutLanguage } from "./language-prefix.js";
import { inMovedFolder } from "./moved-folders.js";
import { findMoved, ownFilePath } from "./moved-posts.js";
import { copyPath, readCardPath, readCopyPath } from "./picture-paths.js";
import { type Redirect, redirectByPattern, statedRedirect } from "./redirects.js";
import type { VersionRoute } from "./routes.js";
import {
  articlesIn,
  type DocumentRoute,
  feedFiles,
  feedFormats,
  findDocument,
  findView,
  home,
  isTaken,
  jsonPath,
  type Listing,
  listPath,
  pathOfView,
  readVersionPath,
  type ViewRoute,
} from "./routes.js";
import { servedFiles } from "./served-files.js";

export type Location =
  | { readonly type: "view"; readonly route: ViewRoute; readonly asJson: boolean }
  | { readonly type: "document"; readonly route: DocumentRoute }
  | { readonly type: "asset"; readonly asset: Asset }
  | { readonly type: "file"; readonly file: string }
  | { readonly type: "copy"; readonly photo: Photo; readonly width: number; readonly filePath: string }
  /** A card is only named here, since checking its hash takes the words of its page. */
  | { readonly type: "card"; readonly route: ViewRoute }
  | { readonly type: "api"; readonly name: "articles" | "openapi" }
  | Redirect;

/** What is at a decoded path. The server, the export and the link check all ask here. */
export async function locate(given: Site, path: string): Promise<Location | undefined> {
  const site = wholeOf(given);
  return (
    (await locateOwn(site, path)) ??
    (await findChanges(site, path)) ??
    apiRoutes.get(path) ??
    redirectByPattern(site, path)
  );
}

const apiRoutes = new Map<string, Location>([
  ["/api/articles", { type: "api", name: "articles" }],
  ["/api/openapi.json", { type: "api", name: "openapi" }],
]);

const changesPath = /^\/changes(?:\/page\/([1-9]\d{0,3})|\/(feed\.xml|atom\.xml|feed\.json))?(\.json|\/)?$/;

/** `/changes` came after format 1, so it gives way, with its feeds, to whatever else answers or redirects there. */
async function findChanges(site: Site, path: string): Promise<Location | undefined> {
  const { edition, path: inner } = withoutLanguage(path, languagesOf(site.config));
  const [found, page = "1", feed, ending] = changesPath.exec(inner) ?? [];
  const root = pathOfView({ type: "changes", edition, page: 1 });
  if (!found || !site.config.history || isTaken(site, root) || (await locateOwn(site, root))) return undefined;
  const format = feedFormats.find((one) => feedFiles[one] === feed);
  if (format) return ending ? undefined : { type: "document", route: { type: "changesFeed", edition, format } };
  const route = { type: "changes", edition, page: Number(page) } as const;
  const isProper = ending === ".json" || pathOfView(route) === path;
  return isProper ? { type: "view", route, asJson: ending === ".json" } : { type: "redirect", path: pathOfView(route) };
}

async function locateOwn(site: Site, path: string): Promise<Location | undefined> {
  if (path === "") return { type: "redirect", path: "/" };
  const key = withoutFinalSlash(path);
  const view = findView(site, key);
  if (view) {
    // A redirect to a commit's whole id would tell of a version that may be hidden.
    const proper = "sha" in view ? key : pathOfView(view);
    // A tag answers in any letter case.
    return proper.toLowerCase() === path.toLowerCase()
      ? { type: "view", route: view, asJson: false }
      : { type: "redirect", path: proper };
  }

  const document = findDocument(site, path);
  const givesWay = document?.type === "robots" || (document?.type === "themeDocument" && servedFiles(site).has(path));
  if (document && !givesWay) return { type: "document", route: document };
  const stems = path.endsWith(".json") ? [path.slice(0, -5), path.replace(/\/?(index)?\.json$/, "") || "/"] : [];
  for (const stem of stems) {
    const route = findView(site, withoutFinalSlash(stem));
    if (route) return { type: "view", route, asJson: true };
  }

  const asset = site.theme.assets.get(path) ?? extraAt(path);
  if (asset) return { type: "asset", asset };
  const files = servedFiles(site);
  const file = files.get(path) ?? (path.endsWith("/") ? files.get(`${path}index.html`) : undefined);
  if (file) return { type: "file", file };
  if (document) return { type: "document", route: document };
  const picture = await findPicture(site, path);
  if (picture) return picture;

  const stated = statedRedirect(site, key);
  if (stated) return stated;
  const moved = await findRedirect(site, key);
  if (moved) return { type: "redirect", path: moved };
  if (files.has(`${path}/index.html`)) return { type: "redirect", path: `${path}/` };
  if (key !== path && (findDocument(site, key) || files.has(key))) return { type: "redirect", path: key };
  const movedStem = stems[0] && (await findRedirect(site, stems[0]));
  const target = movedStem
    ? jsonPath(movedStem)
    : ((await ownFilePath(site, path)) ?? formerListPath(site, key) ?? (await inMovedFolder(site, key)));
  return target === undefined ? undefined : { type: "redirect", path: target };
}

/** A copy is there only while its file is, and a card only while its page is. */
async function findPicture(site: Site, path: string): Promise<Location | undefined> {
  const page = readCardPath(path);
  const route = page && findView(site, page);
  if (route) return { type: "card", route };
  const copy = readCopyPath(path);
  if (!copy || readCopyPath(copy.filePath)) return undefined;
  const { filePath, hash, width } = copy;
  // Feed readers keep a copy's URL after its photo has moved or changed.
  const original = await locate(site, filePath);
  if (original?.type === "redirect" && servedFiles(site).has(original.path))
    return { type: "redirect", path: copyPath(original.path, hash, width) };
  if (original?.type !== "file") return undefined;
  const photo = await (width === previewWidth ? previewedPhotoOf : photoOf)(site, original.file);
  if (!photo?.widths.includes(width)) return { type: "redirect", path: filePath };
  return photo.hash.startsWith(hash)
    ? { type: "copy", photo, width, filePath }
    : { type: "redirect", path: copyPath(filePath, photo.hash, width) };
}

async function findRedirect(site: Site, path: string): Promise<string | undefined> {
  const { aliases, byName } = site.catalog;
  if (path === "/article") return "/";
  const version = site.config.history ? await findMovedVersion(site, path) : undefined;
  if (version) return version;
  const named = byName.get(path.replace(/^\/article\//, "")) ?? byName.get(path.slice(1));
  const list = aliases.has(path) ? undefined : engineListPath(site, path);
  if (list) return list;
  // An unlisted post's name must not lead to its URL.
  const post =
    aliases.get(path) ?? (named?.markedState === "unlisted" ? undefined : named) ?? (await findMoved(site, path));
  if (post) return post.path;
  // `index.md` was an article until it had a folder to introduce, and an engine gives an introduction a URL. `_index.md` never had one.
  const former = site.catalog.shown.find(
    ({ kind, isIndex, source, path: own }) =>
      kind === "introduction" && (isIndex || source.path !== undefined) && withoutFinalSlash(own) === path,
  );
  if (!former) return undefined;
  const category: Listing = { view: "category", key: former.folder, edition: former.edition };
  return listPath(articlesIn(site, category) ? category : { ...home, edition: former.edition });
}

async function findMovedVersion(site: Site, path: string): Promise<string | undefined> {
  const version = readVersionPath(site, path);
  const post = version && (await findMoved(site, inEdition(version.edition, `/article/${version.name}`)));
  const route = post && version.routeFor(post);
  return route && (await isPublicVersion(site, route)) ? pathOfView(route) : undefined;
}

/** Whether readers may open each version that the route names. */
export async function isPublicVersion(site: Site, { post, sha, from = sha }: VersionRoute): Promise<boolean> {
  const open = (await publicRevisions(site, post)).map(({ commit }) => commit.sha);
  return open.includes(sha) && open.includes(from);
}

/**
 * The URL of `/changes` in the site's own language. It is null if the blog shows no history, or has something of its
 * own there.
 */
export async function changesUrlOf(site: Site): Promise<string | null> {
  const path = pathOfView({ type: "changes", edition: prefixOf(site), page: 1 });
  return (await findChanges(wholeOf(site), path)) ? site.urls.of(path) : null;
}
