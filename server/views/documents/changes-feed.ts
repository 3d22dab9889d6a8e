import { escapeHtml } from "../../markdown/html/escape.js";
import { type FeedFormat, feedBelow, pathOfView } from "../../site/addresses/routes.js";
import { prefixOf } from "../../site/editions.js";
import { idOf, type Post } from "../../site/posts/post.js";
import { wantsFeeds } from "../../site/posts/reach.js";
import type { Site } from "../../site/site.js";
import type { ChangeEntry } from "../models.js";
import { changesTitle, latestChanges } from "../pages/changes-view.js";
import { viewOf } from "../site-view.js";
import { type FeedItem, feedWriters } from "./feed-formats.js";
import { htmlForFeed } from "./feed-html.js";
import { feedHead } from "./feeds.js";

function itemOf({ urls, theme }: Site, post: Post, change: ChangeEntry): FeedItem {
  const url = urls.origin + change.diffUrl;
  const summary = change.correction ? `${theme.translate("correction")} ${change.correction}` : change.message;
  const date = Date.parse(change.date);
  return {
    // Like the post's own id, this id stays the same after a move or a rebase.
    id: `${idOf(post)}#${change.date}`,
    url,
    title: change.title,
    summary,
    html: `<p><em>${escapeHtml(summary)}</em></p>\n${htmlForFeed(change.html, url)}`,
    published: date,
    updated: date,
    authors: [{ name: change.author, url: null }],
    byline: change.author,
    tags: [],
    picture: null,
    audio: null,
  };
}

export async function changesFeedOf(site: Site, format: FeedFormat): Promise<string> {
  const changes = (await latestChanges(site)).filter(({ post }) => wantsFeeds(post));
  const items = changes.map(({ post, entry }) => itemOf(site, post, entry));
  // Two edits of one post in the same second would have one id.
  const distinct = items.map((item, at) => {
    const twins = items.slice(at + 1).filter(({ id }) => id === item.id).length;
    return twins > 0 ? { ...item, id: `${item.id}+${twins}` } : item;
  });
  const url = site.urls.absolute(pathOfView({ type: "changes", edition: prefixOf(site), page: 1 }));
  const head = await feedHead(viewOf({ site }), changesTitle(site));
  return feedWriters[format]({
    ...head,
    url,
    selfUrl: feedBelow(url, format),
    items: distinct.slice(0, site.config.feed.limit),
  });
}
