import { dayOf } from "../../content/dates.js";
import type { Urls } from "../../files/url-spelling.js";
import type { Revision } from "../../git/history/file-revisions.js";
import { withFirstImageEager } from "../../markdown/html/pictures.js";
import type { Rendered } from "../../markdown/types.js";
import { pathOfView } from "../../site/addresses/routes.js";
import { languageOf } from "../../site/editions.js";
import { withoutAddresses } from "../../site/posts/authors.js";
import { placeOf } from "../../site/posts/catalog.js";
import type { Post } from "../../site/posts/post.js";
import { publicRevisions } from "../../site/posts/public-revisions.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import { directionOf } from "../../theme/words.js";
import type { Article, Link, NearRevisions, PageModel, Picture, RevisionEntry, Single } from "../models.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";
import { categoryTrail, frame } from "./frame.js";
import { furtherReading, seriesOf } from "./further-reading.js";
import { translationLinks } from "./languages.js";
import { imageOfPost } from "./link-previews.js";
import { coverOf } from "./pictures.js";
import { audioOf, canonicalOf } from "./post-extras.js";
import { iso, summaryOf } from "./summaries.js";

export function postView(site: SiteView, post: Post, rendered: Rendered): Promise<Single | PageModel> {
  return post.kind === "article" ? articleView(site, post, rendered) : pageView(site, post, rendered);
}

const surroundingsOf = question("surroundings", async ({ site }, post: Post, shown: Post) => {
  const { catalog, urls } = site;
  const position = placeOf(catalog, post);
  const neighbour = (step: number): Link | null => {
    const other = position < 0 ? undefined : catalog.articles[position + step];
    return other ? { title: other.title, url: urls.of(other.path) } : null;
  };
  return {
    isOnBranch: site.branch !== undefined,
    // An unlisted post or a past version can have a tag that has no page.
    tagsHavePages: shown.tags.map(({ key }) => catalog.groups.tag.has(key)),
    breadcrumbs: categoryTrail(site, post.category),
    audio: await audioOf(site, shown),
    revisions: (await publicRevisions(site, post)).map((revision) => revisionEntry(urls, post, revision)),
    translations: translationLinks(site, post),
    previous: neighbour(1),
    next: neighbour(-1),
    series: seriesOf(site, post),
  };
});

/** `shown` is a post or one of its past versions. */
export async function articleView(site: SiteView, shown: Post, rendered: Rendered): Promise<Single> {
  const { config, urls } = site;
  const post = shown.past?.post ?? shown;
  const summary = await summaryOf(site, shown, rendered);
  const { isOnBranch, tagsHavePages, breadcrumbs, audio, ...around } = await surroundingsOf(site, post, shown);
  const updated = Date.parse(summary.updated);
  const day = (instant: number): string => JSON.stringify(dayOf(instant, config.timezone));
  const isLive = isPublic(summary.state) && !isOnBranch && !shown.past;
  const linked = rendered.internalLinks.flatMap(({ url, isHidden }) => (isHidden ? [] : url));
  const article: Article = {
    ...summary,
    tags: summary.tags.map((tag, i) => (tagsHavePages[i] ? tag : { ...tag, url: urls.of("/tags") })),
    html: leadingHtml(rendered, summary.cover),
    toc: rendered.toc,
    image: await imageOfPost(site, post, summary.cover, rendered.html),
    audio,
    comments: Boolean(config.disqus ?? config.giscus) && isLive && post.source.document.comments,
    wasUpdated: wasEdited(shown, updated) && updated > shown.date && day(updated) !== day(shown.date),
    ...around,
    nearRevisions: revisionsNear(around.revisions, shown.past?.revision.commit.sha),
    ...(shown.past ? { related: [], backlinks: [] } : await furtherReading(site, post, linked)),
  };
  const base = await frame(site, {
    view: "article",
    title: shown.title,
    path: post.path,
    folder: post.folder,
    breadcrumbs,
  });
  const canonical = canonicalOf(post) ?? base.canonical;
  return {
    ...base,
    canonical,
    indexable: summary.state === "published",
    image: article.image,
    article,
    linkedData: linkedData(article, canonical),
  };
}

/** A post that was imported with its old date and never touched since is not "updated". */
function wasEdited(post: Post, updated: number): boolean {
  return post.source.document.updates.length > 0 || (post.created !== null && updated > post.created);
}

const listedRevisions = 20;

/** Those around the one that is shown, or else the newest. */
function revisionsNear(revisions: readonly RevisionEntry[], shown: string | undefined): NearRevisions {
  const start = revisions.findIndex(({ sha }) => sha === shown) - listedRevisions / 2;
  const offset = Math.max(0, Math.min(start, revisions.length - listedRevisions));
  const [newer, older] = [revisions[offset - 1], revisions[offset + listedRevisions]];
  return { offset, limit: listedRevisions, newerUrl: newer?.url ?? null, olderUrl: older?.url ?? null };
}

export function revisionEntry(urls: Urls, post: Post, { commit }: Revision): RevisionEntry {
  const { sha } = commit;
  return {
    sha,
    date: iso(commit.date),
    author: withoutAddresses(commit.author),
    message: withoutAddresses(commit.subject),
    url: urls.of(pathOfView({ type: "revision", post, sha })),
    diffUrl: urls.of(pathOfView({ type: "diff", post, sha })),
  };
}

const factsOfPage = question("page", async ({ site, hiddenFileUrl }, post: Post) => ({
  state: stateOf(post, site.catalog.now),
  lang: languageOf(site, post),
  cover: await coverOf(site, post, hiddenFileUrl),
  translations: translationLinks(site, post),
}));

async function pageView(site: SiteView, post: Post, rendered: Rendered): Promise<PageModel> {
  const base = await frame(site, { view: "page", title: post.title, path: post.path });
  const { meta, description = rendered.summaryText } = post.source.document;
  const { state, lang, cover, translations } = await factsOfPage(site, post);
  const page = {
    name: post.name,
    title: post.title,
    url: base.url,
    state,
    description,
    html: leadingHtml(rendered, cover),
    toc: rendered.toc,
    meta,
    cover,
    lang,
    dir: directionOf(lang),
    translations,
  };
  return {
    ...base,
    canonical: canonicalOf(post) ?? base.canonical,
    indexable: state === "published",
    image: await imageOfPost(site, post, cover, rendered.html),
    page,
  };
}

/** A cover stands above the text, unless the text shows it, and is then the image that a reader sees first. */
const leadingHtml = ({ html }: Rendered, cover: Picture | null): string =>
  cover && !html.includes(cover.url) ? html : withFirstImageEager(html);

function linkedData(article: Article, url: string): object {
  return {
    "@context": "https://schema.org",
    "@type": "BlogPosting",
    headline: article.title,
    description: article.description,
    url,
    inLanguage: article.lang,
    datePublished: article.date,
    dateModified: [article.date, article.updated].sort().at(-1),
    ...(article.author && { author: { "@type": "Person", name: article.author } }),
    ...(article.image && { image: article.image }),
    ...(article.tags.length > 0 && { keywords: article.tags.map((tag) => tag.name) }),
  };
}
