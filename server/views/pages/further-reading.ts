import { present } from "../../base/present.js";
import type { Urls } from "../../files/url-spelling.js";
import { backlinksOf, postAt } from "../../site/posts/backlinks.js";
import { termName } from "../../site/posts/groups.js";
import type { Post } from "../../site/posts/post.js";
import { relatedPosts } from "../../site/posts/related.js";
import type { Site } from "../../site/site.js";
import type { Article, DatedLink, Series } from "../models.js";
import { question } from "../site-view.js";
import { iso, listUrl } from "./summaries.js";

const datedLinks = (urls: Urls, posts: readonly Post[]): DatedLink[] =>
  posts.map(({ title, path, date }) => ({ title, url: urls.of(path), date: iso(date) }));

/** The series that a post is part of. If the post names several, this is the first. */
export function seriesOf(site: Site, post: Post): Series | null {
  const key = post.series[0]?.key ?? "";
  const parts = site.catalog.groups.series.get(key);
  if (!parts) return null;
  const articles = datedLinks(site.urls, parts);
  const place = parts.indexOf(post);
  const isListed = place >= 0;
  return {
    name: termName(site.catalog.groups, "series", key),
    url: listUrl(site, "series", key),
    position: isListed ? place + 1 : null,
    total: parts.length,
    articles,
    previous: (isListed && articles[place - 1]) || null,
    next: (isListed && articles[place + 1]) || null,
  };
}

/** `urls` are those that the post's own links lead to. */
export const furtherReading = question(
  "further reading",
  async ({ site, isExport }, post: Post, urls: readonly string[]): Promise<Pick<Article, "related" | "backlinks">> => {
    const backlinks = await backlinksOf(site, post, isExport);
    const linked = present(urls.map((url) => postAt(site, url)));
    return {
      related: datedLinks(site.urls, relatedPosts(site.catalog, post, [...linked, ...backlinks])),
      backlinks: datedLinks(site.urls, backlinks),
    };
  },
);
