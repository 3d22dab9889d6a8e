import type { Asset } from "../../theme/theme.js";
import { wholeOf } from "../editions.js";
import { type Photo, photoOf } from "../pictures/photos.js";
import { withoutFinalSlash } from "../posts/name-from-file.js";
import { publicRevisions } from "../posts/public-revisions.js";
import type { Site } from "../site.js";
import { engineListPath, formerListPath } from "./engine-lists.js";
import { findMoved, ownFilePath } from "./moved-posts.js";
import { copyPath, readCardPath, readCopyPath } from "./picture-paths.js";
import {
  articlesIn,
  type DocumentRoute,
  findDocument,
  findView,
  home,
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
  /** Only named here: whether the hash is that of the page's card takes its words. */
  | { readonly type: "card"; readonly route: ViewRoute }
  | { readonly type: "redirect"; readonly path: string };

/** What is at a decoded path. The server, the export and the link check all ask here. */
export async function locate(given: Site, path: string): Promise<Location | undefined> {
  const site = wholeOf(given);
  if (path === "") return { type: "redirect", path: "/" };
  const key = withoutFinalSlash(path);
  const view = findView(site, key);
  if (view) {
    const proper = pathOfView(view);
    // A tag answers in any letter case.
    return proper.toLowerCase() === path.toLowerCase()
      ? { type: "view", route: view, asJson: false }
      : { type: "redirect", path: proper };
  }

  const document = findDocument(site, path);
  if (document && document.type !== "robots") return { type: "document", route: document };
  const stems = path.endsWith(".json") ? [path.slice(0, -5), path.replace(/\/?(index)?\.json$/, "") || "/"] : [];
  for (const stem of stems) {
    const route = findView(site, withoutFinalSlash(stem));
    if (route) return { type: "view", route, asJson: true };
  }

  const asset = site.theme.assets.get(path);
  if (asset) return { type: "asset", asset };
  const files = servedFiles(site);
  const file = files.get(path) ?? (path.endsWith("/") ? files.get(`${path}index.html`) : undefined);
  if (file) return { type: "file", file };
  if (document) return { type: "document", route: document };
  const picture = await findPicture(site, path);
  if (picture) return picture;

  const moved = await findRedirect(site, key);
  if (moved) return { type: "redirect", path: moved };
  if (files.has(`${path}/index.html`)) return { type: "redirect", path: `${path}/` };
  if (key !== path && (findDocument(site, key) || files.has(key))) return { type: "redirect", path: key };
  const movedStem = stems[0] && (await findRedirect(site, stems[0]));
  const target = movedStem ? jsonPath(movedStem) : ((await ownFilePath(site, path)) ?? formerListPath(site, key));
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
  const photo = await photoOf(site, original.file);
  if (!photo?.widths.includes(width)) return { type: "redirect", path: filePath };
  return photo.hash.startsWith(hash)
    ? { type: "copy", photo, width, filePath }
    : { type: "redirect", path: copyPath(filePath, photo.hash, width) };
}

async function findRedirect(site: Site, path: string): Promise<string | undefined> {
  const { aliases, byName } = site.catalog;
  if (path === "/article") return "/";
  const version = site.config.history ? readVersionPath(path) : undefined;
  if (version) {
    const post = await findMoved(site, `/article/${version.name}`);
    const hasVersion =
      post?.kind === "article" && (await publicRevisions(site, post)).some(({ commit }) => commit.sha === version.sha);
    return hasVersion ? pathOfView({ ...version, post }) : undefined;
  }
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
