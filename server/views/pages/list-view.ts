import { present } from "../../base/present.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { lastPartOf, parentOf } from "../../files/file-paths.js";
import { isExternal, isSafeAddress } from "../../markdown/html/schemes.js";
import { articlesOnPages, isWholeArchive, type Listing, listPath } from "../../site/addresses/routes.js";
import { termName } from "../../site/posts/groups.js";
import { nameKey } from "../../site/posts/name-from-file.js";
import type { Post } from "../../site/posts/post.js";
import { targetOf } from "../../site/posts/used-files.js";
import { renderPost, settingAsHtml } from "../../site/rendering/rendered-posts.js";
import type { Site } from "../../site/site.js";
import { dateFormatter } from "../../theme/date-styles.js";
import type { AuthorProfile, Entry, Link, List, Period } from "../models.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";
import { categoryTitle, categoryTrail, feedsOf, frame, subscribeUrlOf } from "./frame.js";
import { categoriesUnder } from "./group-views.js";
import { pictureOf } from "./pictures.js";
import { entriesOf, listUrl, paginate, summaryOf } from "./summaries.js";

export function listTitle(site: Site, { view, key }: Listing): string {
  if (view === "index") return site.config.title;
  if (view === "category") return categoryTitle(site.catalog, key);
  if (view !== "archives") return termName(site.catalog.groups, view, key);
  const [year, month] = key.split("/");
  if (!month) return year || site.theme.translate("archives");
  return dateFormatter(site.config, "month").format(Date.UTC(Number(year), Number(month) - 1, 15));
}

export function feedTitle(site: Site, listing: Listing): string {
  return listing.view === "index" ? site.config.title : `${site.config.title}: ${listTitle(site, listing)}`;
}

const pageOfList = question("list", async ({ site }, listing: Listing, page: number) => {
  const all = articlesOnPages(site, listing);
  const perPage = isWholeArchive(listing) ? all.length || 1 : site.config.perPage;
  const { posts, pagination } = paginate(all, page, perPage, (page) => site.urls.of(listPath(listing, page)));
  // The whole archive shows no summaries.
  const shown = isWholeArchive(listing)
    ? { posts: [], entries: await entriesOf(site, posts) }
    : { posts, entries: undefined };
  return { ...shown, pagination, months: listing.view === "archives" ? monthsOn(site, posts) : undefined };
});

/** What all pages of a list have in common. */
const headOfList = question("list's head", async ({ site }, listing: Listing) => {
  const title = listTitle(site, listing);
  const hasOwnFeeds = listing.view !== "index" && listing.view !== "archives";
  const feeds = hasOwnFeeds ? feedsOf(site, listing, feedTitle(site, listing)) : [];
  return { title, breadcrumbs: trailTo(site, listing), feeds, fields: await fieldsOfList(site, listing, title) };
});

export async function listView(site: SiteView, listing: Listing, page: number): Promise<List<Entry>> {
  const { view, key } = listing;
  const { posts, entries, pagination, months } = await pageOfList(site, listing, page);
  const { title, breadcrumbs, feeds, fields } = await headOfList(site, listing);
  const folder = view === "category" ? key : "";
  const base = await frame(site, { view, title, path: listPath(listing, page), folder, breadcrumbs });
  const articles = entries ?? (await Promise.all(posts.map((post) => summaryOf(site, post))));
  return { ...base, feeds: [...feeds, ...base.feeds], articles, pagination, ...fields, ...(months && { months }) };
}

/** The fields of the model that only this kind of list has. */
async function fieldsOfList(site: Site, listing: Listing, title: string): Promise<object> {
  const { view, key } = listing;
  if (view === "archives") return { period: key || null, years: yearsOf(site) };
  const subscribeUrl = subscribeUrlOf(site, listing);
  if (view === "tag" || view === "series")
    return { subscribeUrl, [view]: { name: title, url: site.urls.of(listPath(listing)) } };
  if (view === "author") return { subscribeUrl, author: await authorProfile(site, key, title) };
  const intro = site.catalog.introductions.get(key);
  const introduction = intro ? (await renderPost(site, intro)).html : null;
  if (view === "index")
    return {
      subscribeUrl,
      introduction: present([await settingAsHtml(site, "intro"), introduction ?? undefined]).join("") || null,
    };
  const category = { name: lastPartOf(key), path: key, title, children: categoriesUnder(site, key) };
  return { subscribeUrl, introduction, category };
}

/** What the config says of an author. */
async function authorProfile(site: Site, key: string, name: string): Promise<AuthorProfile> {
  const profiles = Object.entries(lenientSettingsOf(site.config).authors ?? {});
  const { bio, image, url } = profiles.findLast(([written]) => nameKey(written) === key)?.[1] ?? {};
  return {
    name,
    url: listUrl(site, "author", key),
    bio: bio ?? null,
    image: image ? await pictureOf(site, image) : null,
    website: url ? await websiteAt(site, url) : null,
  };
}

async function websiteAt(site: Site, address: string): Promise<string | null> {
  if (isExternal(address)) return isSafeAddress(address, "a") ? address : null;
  return (await targetOf(site, undefined, address)) ?? null;
}

function trailTo(site: Site, { view, key }: Listing): Link[] {
  const top = (name: string): Link => ({ title: site.theme.translate(name), url: site.urls.of(`/${name}`) });
  if (view === "category") return [top("categories"), ...categoryTrail(site, parentOf(key))];
  if (view === "tag") return [top("tags")];
  if (view !== "archives" || key === "") return [];
  const year = parentOf(key);
  return [top("archives"), ...(year ? [{ title: year, url: site.urls.of(listPath({ view, key: year })) }] : [])];
}

function periodOf(site: Site, key: string, count: number): Period {
  const listing: Listing = { view: "archives", key };
  return { name: key, title: listTitle(site, listing), url: site.urls.of(listPath(listing)), count };
}

function yearsOf(site: Site): Period[] {
  return [...site.catalog.groups.archives]
    .filter(([key]) => !key.includes("/"))
    .map(([key, posts]) => periodOf(site, key, posts.length));
}

/** The months on this page, each with where its posts start in `articles`. */
function monthsOn(site: Site, posts: readonly Post[]): (Period & { offset: number })[] {
  const starts = posts.flatMap((post, offset) =>
    post.month === posts[offset - 1]?.month ? [] : { month: post.month, offset },
  );
  return starts.map(({ month, offset }, i) => ({
    ...periodOf(site, month, (starts[i + 1]?.offset ?? posts.length) - offset),
    offset,
  }));
}
