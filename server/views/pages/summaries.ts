import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { bodyOf } from "../../content/document.js";
import { yesOrNo } from "../../content/metadata/text-of.js";
import type { Attributes } from "../../markdown/html/scan.js";
import { moreComment } from "../../markdown/summary.js";
import { titleAsHtml } from "../../markdown/title-html.js";
import type { Rendered } from "../../markdown/types.js";
import { articlesIn, type Listing, listPath } from "../../site/addresses/routes.js";
import { languageOf } from "../../site/editions.js";
import { idOf, type Post } from "../../site/posts/post.js";
import { isPinned } from "../../site/posts/reach.js";
import { updatesOf } from "../../site/posts/updates.js";
import { stateOf } from "../../site/posts/visibility.js";
import { renderLooseText } from "../../site/rendering/rendered-posts.js";
import type { Site } from "../../site/site.js";
import { directionOf } from "../../theme/words.js";
import type { Entry, Pagination, Picture, Summary } from "../models.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";
import { coverOf } from "./pictures.js";
import { linkOf, metadataOf } from "./post-extras.js";

export const iso = (instant: number): string => new Date(instant).toISOString();

// Each entry of a list asks for its author's page.
const knownUrls = memo((_site: Site) => new Map<string, string | null>());

function findUrl(site: Site, listing: Listing): string | null {
  const path = listPath(listing);
  if (articlesIn(site, listing)) return site.urls.of(path);
  const holder = site.catalog.byPath.get(path);
  return holder && holder.markedState !== "unlisted" ? site.urls.of(holder.path) : null;
}

/** The page of an author or a series, or the writer's own page in its place. Null if there is neither. */
export function listUrl(site: Site, view: "author" | "series", key: string): string | null {
  const [urls, id] = [knownUrls(site), `${view}/${key}`];
  if (!urls.has(id)) urls.set(id, findUrl(site, { view, key, edition: site.edition?.language }));
  return urls.get(id) ?? null;
}

/** All of an entry that is known without reading the post's history. */
export function plainEntryOf(site: Site, post: Post): Omit<Entry, "updated"> {
  const { urls, catalog } = site;
  const lang = languageOf(site, post);
  const hasCategory = catalog.groups.category.has(post.category);
  return {
    id: idOf(post),
    name: post.name,
    url: urls.of(post.path),
    title: post.title,
    titleHtml: titleHtmlOf(post),
    state: stateOf(post, catalog.now),
    pinned: isPinned(post),
    author: post.author,
    authors: post.authors.map(({ name, key }) => ({ name, url: listUrl(site, "author", key) })),
    date: iso(post.date),
    created: post.created === null ? null : iso(post.created),
    lang,
    dir: directionOf(lang),
    category: post.category,
    categoryTitle: (post.category && catalog.introductions.get(post.category)?.source.document.title) || post.category,
    categoryUrl: hasCategory ? urls.of(listPath({ view: "category", key: post.category })) : null,
    tags: post.tags.map(({ name, key }) => ({ name, url: urls.of(listPath({ view: "tag", key })) })),
    meta: post.source.document.meta,
    isNote: post.isNote,
    link: linkOf(site, post),
  };
}

const entryOf = (site: Site, post: Post, updated: number): Entry =>
  Object.assign(plainEntryOf(site, post), { updated: iso(updated) });

export const entryWithCover = question("entry", async ({ site, hiddenFileUrl }, post: Post) => {
  const [updated, cover] = await Promise.all([updatesOf(site, [post]), coverOf(site, post, hiddenFileUrl)]);
  return { entry: entryOf(site, post, updated(post)), cover };
});

/** An `excerpt` or a `summary` in the metadata. A mark in the text wins over it, and a note is shown whole. */
function writtenSummary(post: Post): string | undefined {
  const text = metadataOf(post, "excerpt", "summary");
  if (typeof text !== "string" || !text.trim() || yesOrNo(text) !== undefined || post.isNote) return undefined;
  // A summary with an engine's template tag is not used: tags are read only in the body, and this one may be a comment.
  if (/\{[{%#]|\{\s*\/\*|%%/.test(text)) return undefined;
  return moreComment.test(bodyOf(post.source.document)) ? undefined : text;
}

const summaryAsHtml = question(
  "summary",
  async ({ site }, post: Post, text: string) =>
    (await renderLooseText(site, text, site.config.html, "summary-", post)).html,
);

export async function summaryOf(site: SiteView, post: Post, rendered?: Rendered): Promise<Summary> {
  const [teaser, { entry, cover }] = await Promise.all([rendered ?? site.teaser(post), entryWithCover(site, post)]);
  const text = writtenSummary(post);
  const written = text && (await summaryAsHtml(site, post, text));
  return {
    ...entry,
    description: post.source.document.description ?? teaser.summaryText,
    summary: written ?? teaser.summary,
    hasMore: written !== undefined || teaser.hasMore,
    readingMinutes: teaser.readingMinutes,
    cover,
    ...(!cover && teaser.photo && { photo: asPicture(teaser.photo) }),
  };
}

function asPicture({ src = "", srcset, width, height, alt = "" }: Attributes): Picture {
  const [wide, high] = Number(width) && Number(height) ? [Number(width), Number(height)] : [null, null];
  return { url: src, srcset: srcset ?? null, width: wide, height: high, alt };
}

export function titleHtmlOf({ title, source }: Post): string | undefined {
  const { heading } = source.document;
  return titleAsHtml((heading?.text === title ? heading.withMarks : title) ?? "");
}

export async function entriesOf(site: Site, posts: readonly Post[]): Promise<Entry[]> {
  const updated = await updatesOf(site, posts);
  const entries: Entry[] = [];
  await forEachInSlices(posts, (post) => entries.push(entryOf(site, post, updated(post))));
  return entries;
}

export function paginate<Item>(
  posts: readonly Item[],
  page: number,
  perPage: number,
  urlOf: (page: number) => string,
): { posts: readonly Item[]; pagination: Pagination } {
  const pages = Math.max(1, Math.ceil(posts.length / perPage));
  return {
    posts: posts.slice((page - 1) * perPage, page * perPage),
    pagination: {
      page,
      pages,
      total: posts.length,
      previous: page > 1 ? urlOf(page - 1) : null,
      next: page < pages ? urlOf(page + 1) : null,
    },
  };
}
