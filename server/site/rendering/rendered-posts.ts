import { LRUCache } from "lru-cache";
import { detached } from "../../base/detached.js";
import { memo } from "../../base/memo.js";
import { bodyOf, type Document } from "../../content/document.js";
import { isError } from "../../content/problem.js";
import { renderMarkdown } from "../../markdown/render.js";
import type { Rendered } from "../../markdown/types.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";
import { type HiddenFileUrl, linksFrom } from "./links.js";

/** The part of a rendered post that lists show. */
export type Teaser = Pick<Rendered, "summary" | "summaryText" | "hasMore" | "readingMinutes">;

const MiB = 1024 * 1024;

// They belong to one site, because a post's links depend on every other post. A post is in many lists, so its teaser
// is kept far longer than its whole text, which is wanted again only by the feeds and its own JSON.
const cachesOf = memo((_site: Site) => ({
  whole: new LRUCache<Post, Promise<Rendered>>({ maxSize: 2 * MiB }),
  teasers: new LRUCache<Post, Teaser>({
    maxSize: 24 * MiB,
    sizeCalculation: ({ summary }) => 200 + 2 * summary.length,
  }),
}));

/** Texts that ran into a limit, so that each costs that time once and not again with every change to the site. */
const overLimit = new LRUCache<string, Rendered>({ maxSize: 32 * MiB, sizeCalculation: (_, key) => key.length });

export function renderPost(site: Site, post: Post): Promise<Rendered> {
  const { whole, teasers } = cachesOf(site);
  const known = whole.get(post);
  if (known) return known;
  const result = renderDocument(site, post, post.source.document);
  whole.set(post, result, { size: Math.min(MiB, 2048 + 6 * post.source.info.size) });
  result.then(
    ({ summary, summaryText, hasMore, readingMinutes }) =>
      teasers.set(post, { summary: detached(summary), summaryText: detached(summaryText), hasMore, readingMinutes }),
    () => whole.delete(post),
  );
  return result;
}

export function teaserOf(site: Site, post: Post): Teaser | Promise<Teaser> {
  return cachesOf(site).teasers.get(post) ?? renderPost(site, post);
}

/** Renders any text as if it stood in the place of `post`: a past version, or one that is being typed. */
export async function renderDocument(
  site: Site,
  post: Post,
  document: Document,
  hiddenFileUrl?: HiddenFileUrl,
): Promise<Rendered> {
  const { config, theme } = site;
  const body = bodyOf(document);
  const key = (): string => JSON.stringify([document.bodyLine, config.html, config.summary.delim]) + body;
  const known = overLimit.size > 0 ? overLimit.get(key()) : undefined;
  if (known) return known;
  const result = await renderMarkdown(body, {
    html: config.html,
    links: linksFrom(site, post, hiddenFileUrl),
    words: theme.words,
    summaryDelimiter: config.summary.delim,
    headingIdPrefix: post.kind === "sidebar" ? "sidebar-" : "",
    firstLine: document.bodyLine,
  });
  if (result.faults.some(isError)) overLimit.set(key(), result);
  return result;
}
