import { memo, memoByText } from "../../base/memo.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { textOf } from "../../content/metadata/text-of.js";
import { escapeHtml } from "../../markdown/html/escape.js";
import { absoluteUrl } from "../../markdown/html/schemes.js";
import type { Rendered } from "../../markdown/types.js";
import { articlesIn, type FeedFormat, feedPath, type Listing, listPath } from "../../site/addresses/routes.js";
import { wholeOf } from "../../site/editions.js";
import { oldestFirst } from "../../site/posts/catalog.js";
import { idOf, type Post } from "../../site/posts/post.js";
import { infoOf } from "../../site/posts/post-info.js";
import { wantsFeeds } from "../../site/posts/reach.js";
import { lastChangesOf } from "../../site/posts/updates.js";
import type { Site } from "../../site/site.js";
import { dateFormatter } from "../../theme/date-styles.js";
import type { Correction } from "../models.js";
import { frame } from "../pages/frame.js";
import { shareableUrl } from "../pages/link-previews.js";
import { feedTitle } from "../pages/list-view.js";
import { coverOf } from "../pages/pictures.js";
import { audioOf, linkOf, metadataOf } from "../pages/post-extras.js";
import { historyOf } from "../pages/post-history.js";
import { listUrl } from "../pages/summaries.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";
import { type FeedContent, type FeedItem, feedWriters } from "./feed-formats.js";
import { htmlForFeed } from "./feed-html.js";

/**
 * A post's id in feeds is the one that its metadata states. Failing that, it is the old engine's id with `feed.ids:
 * url`, and otherwise donabe's own.
 */
function feedIdOf(site: Site, post: Post): string {
  const stated = metadataOf(post, "feedid");
  if ((typeof stated === "string" || typeof stated === "number") && textOf(stated)) return textOf(stated);
  if (site.config.feed.ids !== "url" || post.source.id) return idOf(post);
  return lenientSettingsOf(site.config).feedIds?.[post.path] ?? usualFeedId(site, post);
}

/** The id that a post's old engine would have given it at its present URL. */
export function usualFeedId(site: Site, post: Post): string {
  const url = site.urls.absolute(post.path);
  return site.format.feedId?.(url, infoOf(post, site.config)) ?? url;
}

function notesOn({ theme, config, urls }: Site, corrections: readonly Correction[]): string {
  const notes = corrections.map(({ date, text, diffUrl }) => {
    const heading = theme.translate("correctedOn", { date: dateFormatter(config).format(Date.parse(date)) });
    return `<p><a href="${escapeHtml(urls.origin + diffUrl)}">${escapeHtml(heading)}</a> ${escapeHtml(text)}</p>\n`;
  });
  return notes.join("");
}

/** What the site knows of an item, and its text does not. */
const factsOfItem = question("feed item", async ({ site }, post: Post) => {
  const page = site.urls.absolute(post.path);
  const absolute = (address: string): string => new URL(address, page).href;
  const [audio, cover] = [await audioOf(site, post), await coverOf(site, post)];
  const hasCorrections = post.revisions.some(({ commit }) => commit.corrections.length > 0);
  return {
    id: feedIdOf(site, post),
    link: linkOf(site, post),
    updated: (await lastChangesOf(site, [post]))(post),
    authors: post.authors.map(({ name, key }) => {
      const url = listUrl(site, "author", key);
      return { name, url: url && absolute(url) };
    }),
    audio: audio && { ...audio, url: absolute(audio.url) },
    picture: cover && ((await shareableUrl(wholeOf(site), cover.url)) ?? absoluteUrl(cover.url, page)),
    notes: hasCorrections ? notesOn(site, (await historyOf(site, post)).corrections) : "",
  };
});

// A post is in three formats of several feeds.
const contentsOf = memo(({ html }: Rendered) => memoByText((url) => htmlForFeed(html, url)));

async function itemOf(site: SiteView, post: Post): Promise<FeedItem> {
  const url = site.urls.absolute(post.path);
  const [{ notes, ...facts }, rendered] = [await factsOfItem(site, post), await site.text(post)];
  return {
    ...facts,
    url,
    title: post.title,
    summary: post.source.document.description ?? rendered.summaryText,
    html:
      (facts.link ? `<p>→ <a href="${escapeHtml(facts.link)}">${escapeHtml(facts.link)}</a></p>\n` : "") +
      contentsOf(rendered)(url) +
      notes,
    published: post.date,
    byline: post.authors.length > 0 ? post.author : null,
    tags: post.tags.map(({ name }) => name),
  };
}

const postsOfFeed = question("feed", ({ site }, listing: Listing) => {
  const all = articlesIn(site, listing) ?? [];
  const posts: Post[] = [];
  for (const post of listing.view === "series" ? all.toSorted(oldestFirst).reverse() : all) {
    if (wantsFeeds(post) && posts.push(post) === site.config.feed.limit) break;
  }
  return { title: feedTitle(site, listing), posts };
});

/** What every feed says of whose it is. */
export async function feedHead(site: SiteView, title: string): Promise<Omit<FeedContent, "url" | "selfUrl" | "items">> {
  const { config, urls } = site;
  const { logo, icon } = await frame(site, { view: "index", title, path: "/" });
  const absolute = (address: string | null | undefined): string | null =>
    address ? absoluteUrl(address, urls.origin) : null;
  const [description, author] = [config.description ?? title, config.author ?? config.title];
  return { title, description, author, language: config.culture, logo: absolute(logo?.url), icon: absolute(icon) };
}

export async function feedOf(site: SiteView, listing: Listing, format: FeedFormat): Promise<string> {
  const { title, posts } = postsOfFeed(site, listing);
  const items: FeedItem[] = [];
  for (const post of posts) items.push(await itemOf(site, post));
  const [url, selfUrl] = [site.urls.absolute(listPath(listing)), site.urls.absolute(feedPath(listing, format))];
  return feedWriters[format]({ ...(await feedHead(site, title)), url, selfUrl, items });
}
