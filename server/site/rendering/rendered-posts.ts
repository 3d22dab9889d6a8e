import { LRUCache } from "lru-cache";
import PQueue from "p-queue";
import { detached } from "../../base/detached.js";
import { memo, memoByText } from "../../base/memo.js";
import { poolSize } from "../../base/worker-pool.js";
import type { Config } from "../../content/config.js";
import { bodyOf } from "../../content/document.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { type Dialect, githubDialect } from "../../markdown/dialect.js";
import { convertInPool } from "../../markdown/jobs.js";
import { renderMarkdown } from "../../markdown/render.js";
import type { Links, Rendered } from "../../markdown/types.js";
import { editionOf, wholeOf } from "../editions.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";
import { markdownOf } from "./engine-syntax.js";
import { type HiddenFileUrl, linksFrom } from "./links.js";
import { cached, retryAfterMs } from "./render-cache.js";

/** An address, or the name in a wiki link, that a text looked for in the site. */
export type Lookup = readonly [written: string, as: "link" | "media" | "name" | "text"];

export interface RenderedPost extends Rendered {
  readonly lookups: readonly Lookup[];
}

/** The part of a rendered post that lists show, and that tells what it depends on. */
export type Teaser = Pick<
  RenderedPost,
  "summary" | "summaryText" | "hasMore" | "readingMinutes" | "wasCutShort" | "lookups" | "photo"
>;

const MiB = 1024 * 1024;

// They belong to one site, because a post's links depend on every other post. A post is in many lists, so its teaser
// is kept far longer than its whole text, which is wanted again only by the feeds and its own JSON.
const cachesOf = memo((_site: Site) => ({
  whole: new LRUCache<Post, Promise<RenderedPost>>({ maxSize: 2 * MiB }),
  teasers: new LRUCache<Post, Teaser>({
    maxSize: 24 * MiB,
    sizeCalculation: ({ summary, lookups, photo }) => (photo ? 1200 : 200) + 2 * summary.length + 150 * lookups.length,
  }),
  /** What to call when a text that ran out of time is due another try. */
  onRetry: new Set<() => void>(),
}));

// A list may want thousands of posts at once, which must neither fill the pool's queue nor go before single posts.
const teaserQueue = new PQueue({ concurrency: 2 * poolSize });

export function renderPost(site: Site, post: Post): Promise<RenderedPost> {
  const { whole, teasers } = cachesOf(site);
  const known = whole.get(post);
  if (known) return known;
  const result = renderDocument(site, post);
  whole.set(post, result, { size: Math.min(MiB, 2048 + 6 * post.source.info.size) });
  result.then(
    (rendered) => teasers.set(post, teaserIn(rendered)),
    () => whole.delete(post),
  );
  return result;
}

function teaserIn({
  summary,
  summaryText,
  hasMore,
  readingMinutes,
  wasCutShort,
  lookups,
  photo,
}: RenderedPost): Teaser {
  const texts = { summary: detached(summary), summaryText: detached(summaryText) };
  return { ...texts, hasMore, readingMinutes, wasCutShort, lookups, photo: photo && JSON.parse(JSON.stringify(photo)) };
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

export function retryPages(site: Site): void {
  for (const forget of cachesOf(wholeOf(site)).onRetry) forget();
}

function retryLater(site: WeakRef<Site>, post: Post): void {
  setTimeout(() => {
    const stillUsed = site.deref();
    if (!stillUsed) return;
    const { whole, teasers } = cachesOf(stillUsed);
    whole.delete(post);
    teasers.delete(post);
    retryPages(stillUsed);
  }, retryAfterMs).unref();
}

function dialectOf({ format, config }: Pick<Site, "format" | "config">, lang?: string): Dialect {
  const { breaks = false, typographer = false } = lenientSettingsOf(config).markdown ?? {};
  return { ...githubDialect, ...format.dialect, breaks, typographer, language: lang ?? config.culture };
}

function notingLookups({ self, host, resolve, findByName, readText }: Links, lookups: Lookup[]): Links {
  return {
    self,
    host,
    resolve(address, isMedia) {
      lookups.push([address, isMedia ? "media" : "link"]);
      return resolve(address, isMedia);
    },
    findByName(name) {
      lookups.push([name, "name"]);
      return findByName(name);
    },
    async readText(address) {
      lookups.push([address, "text"]);
      return readText?.(address);
    },
  };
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
): Promise<RenderedPost> {
  const { document } = post.source;
  const edition = editionOf(site, post.edition);
  const { config, theme } = edition;
  const markdown = await markdownOf(site, post);
  const lookups: Lookup[] = [];
  const options = {
    html: config.html,
    links: notingLookups(links, lookups),
    words: theme.words,
    dialect: dialectOf(edition, document.lang),
    isWhole: post.isNote || undefined,
    summaryDelimiter: config.summary.delim,
    headingIdPrefix: post.kind === "sidebar" ? "sidebar-" : "",
    firstLine: document.bodyLine,
  };
  // A preview changes with every key, and what only a branch says would outlive the branch, so both stay off the disk.
  const disk = hiddenFileUrl || site.branch?.files.has(post.file) ? undefined : site.repository;
  const rendered = Object.assign(await renderMarkdown(markdown.text, options, cached(convertInPool, disk)), {
    lookups,
  });
  if (rendered.wasCutShort) retryLater(new WeakRef(site), post);
  if (markdown.isAsWritten && markdown.faults.length === 0) return rendered;

  const { linesAsWritten } = await import("./lines-as-written.js");
  const inBody = linesAsWritten(bodyOf(document), markdown.text);
  const inFile = (line: number): number => document.bodyLine - 1 + inBody(line - document.bodyLine + 1);
  return {
    ...rendered,
    faults: [...markdown.faults, ...rendered.faults.map((fault) => ({ ...fault, line: inFile(fault.line) }))],
    internalLinks: rendered.internalLinks.map((link) => ({ ...link, line: () => inFile(link.line()) })),
  };
}

/** For markdown that is no post, such as a setting. Its addresses start at `from`, or else at the top of the blog. */
export function renderLooseText(
  site: Site,
  text: string,
  html: Config["html"],
  headingIdPrefix: string,
  from?: Post,
): Promise<Rendered> {
  const options = { html, headingIdPrefix, words: site.theme.words, dialect: dialectOf(site), firstLine: 1 };
  return renderMarkdown(text, { ...options, links: linksFrom(site, from) }, cached(convertInPool, site.repository));
}

type TextSetting = "intro" | "footer";

const renderedSettings = memo((site: Site) =>
  memoByText((key) => {
    const text = lenientSettingsOf(site.config)[key === "intro" ? "intro" : "footer"];
    return text?.trim() ? renderLooseText(site, text, site.config.html, `${key}-`) : undefined;
  }),
);

/** A setting's markdown, rendered, or undefined if the config does not set it. */
export const renderSetting = (site: Site, key: TextSetting): Promise<Rendered> | undefined =>
  renderedSettings(site)(key);

export const settingAsHtml = async (site: Site, key: TextSetting): Promise<string | undefined> =>
  (await renderSetting(site, key))?.html;
