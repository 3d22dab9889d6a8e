import { memo } from "../../base/memo.js";
import { publicConfig } from "../../content/config.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { foldersUpFrom, lastPartOf } from "../../files/file-paths.js";
import { escapeHtml } from "../../markdown/html/escape.js";
import {
  type FeedFormat,
  feedFormats,
  feedPath,
  home,
  isTaken,
  type Listing,
  listPath,
  subscribePath,
} from "../../site/addresses/routes.js";
import { servedFiles } from "../../site/addresses/served-files.js";
import { prefixOf } from "../../site/editions.js";
import type { Catalog } from "../../site/posts/catalog.js";
import { renderPost, settingAsHtml } from "../../site/rendering/rendered-posts.js";
import type { Site } from "../../site/site.js";
import type { BaseModel, Link } from "../models.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";
import type { ViewContext } from "../view-context.js";
import { languageLinks } from "./languages.js";
import { automaticMenu, ownMenu, withoutHiddenItems } from "./menu.js";
import { siteFaceOf } from "./site-face.js";

export const feedTypes: Readonly<Record<FeedFormat, string>> = {
  rss: "application/rss+xml",
  atom: "application/atom+xml",
  json: "application/feed+json",
};

interface PageSubject {
  readonly view: string;
  readonly title: string;
  readonly path: string;
  /** Where to start looking for a sidebar. */
  readonly folder?: string;
  readonly breadcrumbs?: readonly Link[];
}

const everyPage = memo((site: Site) => {
  const { urls, catalog, theme, config } = site;
  const menu = ownMenu(site);
  const icon = ["/favicon.svg", "/favicon.ico", "/favicon.png"].find(
    (path) => theme.assets.has(path) || servedFiles(site).has(path),
  );
  return {
    config: { ...publicConfig(withoutHiddenItems(site)), url: config.url ?? urls.absolute("/") },
    home: urls.of("/"),
    subscribeUrl: subscribeUrlOf(site, home),
    icon: icon ? urls.of(icon) : null,
    hasOwnMenu: menu !== undefined,
    menu: menu ?? automaticMenu(site),
    hasCategories: catalog.groups.category.size > 0,
    hasTags: catalog.groups.tag.size > 0,
    accent: lenientSettingsOf(config).accent ?? null,
    feeds: feedsOf(site, home, config.title),
  };
});

function searchUrlIn({ site, isExport, searchIndexes }: ViewContext): string | null {
  if (!isExport) return site.urls.of("/search");
  // The URL has its final slash, since a file server that redirects to add one may drop the query.
  return searchIndexes?.has(prefixOf(site)) ? `${site.urls.of("/search")}/` : null;
}

const frameIn = question("frame", async (context, folder: string) => ({
  ...everyPage(context.site),
  ...(await siteFaceOf(context.site)),
  sidebar: await sidebarFor(context.site, folder),
  footer: (await settingAsHtml(context.site, "footer")) ?? null,
  searchUrl: searchUrlIn(context),
}));

/** The part of a model that every view has. */
export async function frame(site: SiteView, subject: PageSubject): Promise<BaseModel> {
  const { view, title, path, folder = "", breadcrumbs = [] } = subject;
  return {
    view,
    title,
    url: site.urls.of(path),
    canonical: site.urls.canonical(path),
    indexable: true,
    ...(await frameIn(site, folder)),
    breadcrumbs,
    ...languageLinks(site, path),
  };
}

export function feedsOf(site: Pick<Site, "urls">, listing: Listing, title: string): BaseModel["feeds"] {
  return feedFormats.map((format) => ({
    title,
    type: feedTypes[format],
    url: site.urls.of(feedPath(listing, format)),
  }));
}

/** The id of a list's row on `/subscribe`. It needs no escaping in a URL. */
export const feedAnchor = ({ view, key }: Listing): string => `${view}-${encodeURIComponent(key).replaceAll("%", ".")}`;

/** The list's place on `/subscribe`, or the RSS feed itself if the blog has something of its own at that path. */
export function subscribeUrlOf(site: Site, listing: Listing): string {
  const path = subscribePath(site.edition?.language);
  if (isTaken(site, path)) return site.urls.of(feedPath(listing, "rss"));
  return site.urls.of(path) + (listing.key && `#${feedAnchor(listing)}`);
}

export function categoryTitle(catalog: Catalog, category: string): string {
  return catalog.introductions.get(category)?.source.document.title ?? lastPartOf(category);
}

/** From the top down to `category` itself. */
export function categoryTrail(site: Site, category: string): Link[] {
  return foldersUpFrom(category)
    .filter((key) => site.catalog.groups.category.has(key))
    .map((key) => ({ title: categoryTitle(site.catalog, key), url: site.urls.of(listPath({ view: "category", key })) }))
    .reverse();
}

async function sidebarFor(site: Site, folder: string): Promise<string | null> {
  const [sidebar] = [...foldersUpFrom(folder), ""].flatMap((place) => site.catalog.sidebars.get(place) ?? []);
  if (!sidebar) return null;
  const { title } = sidebar.source.document;
  return (title ? `<h2>${escapeHtml(title)}</h2>\n` : "") + (await renderPost(site, sidebar)).html;
}
