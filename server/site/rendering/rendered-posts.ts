import { LRUCache } from "lru-cache";
import PQueue from "p-queue";
import { detached } from "../../base/detached.js";
import { memo } from "../../base/memo.js";
import { poolSize } from "../../base/worker-pool.js";
import { bodyOf, type Document } from "../../content/document.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { type Dialect, githubDialect } from "../../markdown/dialect.js";
import { convertInPool } from "../../markdown/jobs.js";
import { renderMarkdown } from "../../markdown/render.js";
import type { Rendered } from "../../markdown/types.js";
import { editionOf, wholeOf } from "../editions.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";
import { linesAsWritten, markdownOf } from "./engine-syntax.js";
import { type HiddenFileUrl, linksFrom } from "./links.js";
import { cached, retryAfterMs } from "./render-cache.js";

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
  /** What to call when a text that ran out of time is due another try. */
  onRetry: new Set<() => void>(),
}));

// A list may want thousands of posts at once, which must neither fill the pool's queue nor go before single posts.
const teaserQueue = new PQueue({ concurrency: 2 * poolSize });

export function renderPost(site: Site, post: Post): Promise<Rendered> {
  const { whole, teasers } = cachesOf(site);
  const known = whole.get(post);
  if (known) return known;
  const result = renderDocument(site, post);
  whole.set(post, result, { size: Math.min(MiB, 2048 + 6 * post.source.info.size) });
  result.then(
    ({ summary, summaryText, hasMore, readingMinutes }) =>
      teasers.set(post, { summary: detached(summary), summaryText: detached(summaryText), hasMore, readingMinutes }),
    () => whole.delete(post),
  );
  return result;
}

export function teaserOf(site: Site, post: Post): Teaser | Promise<Teaser> {
  const { teasers, whole } = cachesOf(site);
  // The latest list goes first, so that an ordinary one does not wait for the whole of a huge one.
  const priority = Math.floor(performance.now());
  return teasers.get(post) ?? whole.get(post) ?? teaserQueue.add(() => renderPost(site, post), { priority });
}

/** For whoever keeps what was made from this site's posts: `forget` is called when one may now render better. */
export function onRetry(site: Site, forget: () => void): void {
  cachesOf(site).onRetry.add(forget);
}

function retryLater(site: WeakRef<Site>, post: Post): void {
  setTimeout(() => {
    const stillUsed = site.deref();
    if (!stillUsed) return;
    const { whole, teasers } = cachesOf(stillUsed);
    whole.delete(post);
    teasers.delete(post);
    for (const forget of cachesOf(wholeOf(stillUsed)).onRetry) forget();
  }, retryAfterMs).unref();
}

function dialectOf({ format, config }: Pick<Site, "format" | "config">, { lang }: Document): Dialect {
  const { breaks = false, typographer = false } = lenientSettingsOf(config).markdown ?? {};
  return { ...githubDialect, ...format.dialect, breaks, typographer, language: lang ?? config.culture };
}

/**
 * From a body as written to HTML: its engine's syntax, then markdown in its dialect and language, then its links.
 * `post` is taken as it is given, also one that is hidden or being typed. A past version brings its own `links`.
 */
export async function renderDocument(
  site: Site,
  post: Post,
  hiddenFileUrl?: HiddenFileUrl,
  links = linksFrom(site, post, hiddenFileUrl),
): Promise<Rendered> {
  const { document } = post.source;
  const edition = editionOf(site, post.edition);
  const { config, theme } = edition;
  const markdown = markdownOf(site, post);
  const options = {
    html: config.html,
    links,
    words: theme.words,
    dialect: dialectOf(edition, document),
    summaryDelimiter: config.summary.delim,
    headingIdPrefix: post.kind === "sidebar" ? "sidebar-" : "",
    firstLine: document.bodyLine,
  };
  // A preview changes with every key, and what only a branch says would outlive the branch, so both stay off the disk.
  const disk = hiddenFileUrl || site.branch?.files.has(post.file) ? undefined : site.repository;
  const rendered = await renderMarkdown(markdown.text, options, cached(convertInPool, disk));
  if (rendered.wasCutShort) retryLater(new WeakRef(site), post);
  if (markdown.isAsWritten && markdown.faults.length === 0) return rendered;

  const inBody = linesAsWritten(bodyOf(document), markdown.text);
  const inFile = (line: number): number => document.bodyLine - 1 + inBody(line - document.bodyLine + 1);
  return {
    ...rendered,
    faults: [...markdown.faults, ...rendered.faults.map((fault) => ({ ...fault, line: inFile(fault.line) }))],
    internalLinks: rendered.internalLinks.map((link) => ({ ...link, line: () => inFile(link.line()) })),
  };
}
