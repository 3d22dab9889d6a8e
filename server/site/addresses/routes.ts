import { memo } from "../../base/memo.js";
import { languagesOf } from "../../content/config.js";
import { wholeOf } from "../editions.js";
import { groupings } from "../posts/groups.js";
import { nameKey, tagKey, withoutFinalSlash } from "../posts/name-from-file.js";
import type { Post } from "../posts/post.js";
import { isPinned, wantsHomePage } from "../posts/reach.js";
import type { Site } from "../site.js";
import { inEdition, withoutLanguage } from "./language-prefix.js";
import { findProject, type Project } from "./projects.js";
import { servedFiles } from "./served-files.js";

export type FeedFormat = "rss" | "atom" | "json";

/** A list of articles. `key` is the category, tag, period, author or series; "" for the index and the whole archive. */
export interface Listing {
  readonly view: "index" | "category" | "tag" | "archives" | "author" | "series";
  readonly key: string;
  /** The prefix of a language after the first. */
  readonly edition?: string;
}

/** A version, or its diff. That is against the public one before it, unless `from` names another. */
export interface VersionRoute {
  readonly type: "revision" | "diff";
  readonly post: Post;
  readonly sha: string;
  readonly from?: string | undefined;
}

/** A URL that has a view model, and so both an HTML and a JSON form. */
export type ViewRoute =
  | { readonly type: "list"; readonly listing: Listing; readonly page: number }
  | { readonly type: "post"; readonly post: Post }
  | VersionRoute
  | { readonly type: "changes"; readonly edition: string; readonly page: number }
  | { readonly type: "themePage"; readonly name: string }
  | { readonly type: "project"; readonly project: Project }
  | { readonly type: "categories" | "tags" | "search" | "subscribe"; readonly edition?: string };

export type DocumentRoute =
  | { readonly type: "feed"; readonly listing: Listing; readonly format: FeedFormat }
  | { readonly type: "changesFeed"; readonly edition: string; readonly format: FeedFormat }
  | { readonly type: "sitemap"; readonly part: number | undefined }
  | { readonly type: "themeDocument"; readonly name: string }
  | { readonly type: "robots" };

export const home: Listing = { view: "index", key: "" };
export const feedFiles: Readonly<Record<FeedFormat, string>> = { rss: "feed.xml", atom: "atom.xml", json: "feed.json" };
export const feedFormats = ["rss", "atom", "json"] as const;

export function listPath({ view, key, edition }: Listing, page = 1): string {
  const root = view === "index" ? "" : `/${view}${key && `/${key}`}`;
  return inEdition(edition, page > 1 ? `${root}/page/${page}` : root || "/");
}

/** A feed lies below the page that it belongs to. */
export const feedBelow = (path: string, format: FeedFormat): string =>
  `${path.replace(/\/$/, "")}/${feedFiles[format]}`;

export const feedPath = (listing: Listing, format: FeedFormat): string => feedBelow(listPath(listing), format);

export const subscribePath = (edition: string | undefined): string => inEdition(edition, "/subscribe");

/** The prefix of the language that a view is shown in; "" for the first. */
export function editionOfView(route: ViewRoute): string {
  if ("post" in route) return route.post.edition;
  return (route.type === "list" ? route.listing.edition : "edition" in route ? route.edition : "") ?? "";
}

/** The one true path of a view. */
export function pathOfView(route: ViewRoute): string {
  switch (route.type) {
    case "list":
      return listPath(route.listing, route.page);
    case "post":
      return route.post.path;
    case "revision":
      return inEdition(route.post.edition, `/${route.sha}/${route.post.name}`);
    case "diff":
      return inEdition(
        route.post.edition,
        `/diff/${route.from ? `${route.from}..` : ""}${route.sha}/${route.post.name}`,
      );
    case "changes":
      return inEdition(route.edition, route.page > 1 ? `/changes/page/${route.page}` : "/changes");
    case "themePage":
      return `/${route.name}`;
    case "project":
      return `/${route.project.name}`;
    default:
      return inEdition(route.edition, `/${route.type}`);
  }
}

export const jsonPath = (path: string): string => (path === "/" ? "/index.json" : `${withoutFinalSlash(path)}.json`);

/** Each language's home page has its JSON where the first one's is, and a page named `feed` leaves `feed.json` to the feed. */
export function jsonPathOfView(site: Site, route: ViewRoute): string {
  const path = pathOfView(route);
  const isFolder = (route.type === "list" && path.endsWith("/")) || findDocument(site, jsonPath(path));
  return isFolder ? `${path.replace(/\/$/, "")}/index.json` : jsonPath(path);
}

/** What may follow a view's path in its other URLs and in its exported files. */
const endings = ["", ".json", ".html", "/index.html", "/index.json", "/feed.xml", "/atom.xml", "/feed.json"];

/**
 * Whether something of the blog's own is at a view's path, or where its JSON or feeds would be. Author pages, series and
 * `/subscribe` came after format 1, when these URLs were free for writers to use.
 */
export function isTaken(given: Site, path: string): boolean {
  const site = wholeOf(given);
  const { catalog, theme, config } = site;
  const name = path.slice(1);
  // `/NAME` leads to the article of that name.
  const named = catalog.byName.get(name);
  if ((named && named.markedState !== "unlisted") || theme.pages.includes(name) || findProject(config, name))
    return true;
  const holders = [catalog.byPath, catalog.aliases, theme.assets, servedFiles(site)];
  return endings.some((ending) => holders.some((holder) => holder.has(path + ending)));
}

/** Newest first, but a series in its own order. Undefined if there is no such list. */
export function articlesIn(site: Site, listing: Listing): readonly Post[] | undefined {
  const { view, key, edition } = listing;
  const catalog = (edition && site.catalog.editions.get(edition)) || site.catalog;
  if (key === "") return view === "index" || view === "archives" ? catalog.articles : undefined;
  const articles = view === "index" ? undefined : catalog.groups[view].get(key);
  const givesWay = articles && (view === "author" || view === "series") && isTaken(site, listPath(listing));
  return givesWay ? undefined : articles;
}

const onHomePage = memo((posts: readonly Post[]): readonly Post[] => {
  const shown = posts.filter(wantsHomePage);
  const pinned = new Set(shown.filter(isPinned));
  return pinned.size === 0 ? shown : [...pinned, ...shown.filter((post) => !pinned.has(post))];
});

/** The posts as a list's pages show them. Only the home page differs from its feed. */
export function articlesOnPages(site: Site, listing: Listing): readonly Post[] {
  const posts = articlesIn(site, listing) ?? [];
  return listing.view === "index" ? onHomePage(posts) : posts;
}

export const isWholeArchive = ({ view, key }: Listing): boolean => view === "archives" && key === "";

export function pageCount(site: Site, listing: Listing): number {
  const total = articlesOnPages(site, listing).length;
  return isWholeArchive(listing) ? 1 : Math.max(1, Math.ceil(total / site.config.perPage));
}

/** `path` has no final slash. A revision is only named here; whether readers may see it takes reading it. */
export function findView(site: Site, path: string): ViewRoute | undefined {
  const post = site.catalog.byPath.get(path);
  if (post) return { type: "post", post };
  const { edition, path: inner } = withoutLanguage(path, languagesOf(site.config));
  const type = inner.slice(1);
  if (type === "categories" || type === "tags" || type === "search") return { type, edition };
  if (type === "subscribe" && !isTaken(site, path)) return { type, edition };

  const whole = findListing(site, path);
  if (whole) return { type: "list", listing: whole, page: 1 };
  const [, root, page] = /^(.*)\/page\/([1-9]\d{0,8})$/s.exec(path) ?? [];
  const listing = root === undefined ? undefined : findListing(site, root || "/");
  if (listing && Number(page) <= pageCount(site, listing)) return { type: "list", listing, page: Number(page) };

  const version = site.config.history ? findVersion(site, path) : undefined;
  if (version) return version;

  const name = path.slice(1);
  if (site.theme.pages.includes(name)) return { type: "themePage", name };
  const project = findProject(site.config, name);
  return project && { type: "project", project };
}

const versionPath = /^(?:\/(diff)\/(?:([\da-f]{7,64})\.\.)?|\/)([\da-f]{7,64})\/(.+)$/is;

/** The name in a version's path, and the route that it has if that is the name of `post`. */
export function readVersionPath(site: Site, path: string) {
  const { edition, path: inner } = withoutLanguage(path, languagesOf(site.config));
  const [, diff, writtenFrom, written, name] = versionPath.exec(inner) ?? [];
  if (!written || !name) return undefined;
  // Format 1 knew only one whole id, so any other form may be a URL of the writer's own.
  if ((writtenFrom || written.length < 40) && isTaken(site, path)) return undefined;
  const routeFor = (post: Post): VersionRoute | undefined => {
    const [sha, from] = [written, writtenFrom].map((start) => {
      const found = post.revisions.filter(({ commit }) => start && commit.sha.startsWith(start.toLowerCase()));
      return found.length === 1 ? found[0]?.commit.sha : undefined;
    });
    return sha && (from || !writtenFrom) ? { type: diff ? "diff" : "revision", post, sha, from } : undefined;
  };
  return { edition, name, routeFor };
}

function findVersion(site: Site, path: string): VersionRoute | undefined {
  const version = readVersionPath(site, path);
  if (!version) return undefined;
  const { byName } = site.catalog.editions.get(version.edition) ?? site.catalog;
  const post = byName.get(version.name) ?? pagesByName(site).get(`${version.edition} ${version.name}`);
  return post && version.routeFor(post);
}

const pagesByName = memo(
  ({ catalog }: Site) =>
    new Map(catalog.shown.filter(({ kind }) => kind === "page").map((page) => [`${page.edition} ${page.name}`, page])),
);

/** Whether the URL of a post's version would lead to it. An article takes the name from a page. */
export const hasVersionUrls = (site: Site, post: Post): boolean =>
  post.kind === "article" ||
  (pagesByName(wholeOf(site)).get(`${post.edition} ${post.name}`) === post &&
    !(site.catalog.editions.get(post.edition) ?? wholeOf(site).catalog).byName.has(post.name));

export function findDocument(site: Site, path: string): DocumentRoute | undefined {
  if (site.theme.documents.includes(path.slice(1))) return { type: "themeDocument", name: path.slice(1) };
  if (path === "/robots.txt") return { type: "robots" };
  const sitemap = /^\/sitemap(?:-([1-9]\d{0,3}))?\.xml$/.exec(path);
  if (sitemap) return { type: "sitemap", part: sitemap[1] ? Number(sitemap[1]) : undefined };
  const format = feedFormats.find((format) => path.endsWith(`/${feedFiles[format]}`));
  const listing = format && findListing(site, path.slice(0, path.lastIndexOf("/")) || "/");
  return format && listing && listing.view !== "archives" ? { type: "feed", listing, format } : undefined;
}

/** The key of the list that has this name. */
export function keyIn(view: Listing["view"], name: string): string {
  return view === "tag" ? tagKey(name) : view === "author" || view === "series" ? nameKey(name) : name;
}

function findListing(site: Site, whole: string): Listing | undefined {
  const { edition, path } = withoutLanguage(whole, languagesOf(site.config));
  if (path === "/") return { ...home, edition };
  const [, start, written = ""] = /^\/(\w+)(?:\/(.+))?$/s.exec(path) ?? [];
  const view = groupings.find((name) => name === start);
  if (!view) return undefined;
  // Another spelling of a name could be a URL of the writer's own.
  const listing: Listing = { view, key: view === "tag" && written ? tagKey(written) : written, edition };
  return articlesIn(site, listing) && listing;
}
