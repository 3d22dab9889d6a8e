import { dayOf } from "../../content/dates.js";
import { withFirstImageEager } from "../../markdown/html/pictures.js";
import type { Rendered } from "../../markdown/types.js";
import { languageOf } from "../../site/editions.js";
import { placeOf } from "../../site/posts/catalog.js";
import type { Post } from "../../site/posts/post.js";
import { layoutNameOf, mayBeIndexed, robotsTagOf, wantsContents } from "../../site/posts/reach.js";
import { updatesOf } from "../../site/posts/updates.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import { directionOf } from "../../theme/words.js";
import type { Article, Link, PageModel, Picture, Single } from "../models.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";
import { categoryTrail, frame } from "./frame.js";
import { furtherReading, seriesOf } from "./further-reading.js";
import { translationLinks } from "./languages.js";
import { imageOfPost } from "./link-previews.js";
import { coverOf } from "./pictures.js";
import { audioOf, canonicalOf } from "./post-extras.js";
import { historyOf } from "./post-history.js";
import { iso, summaryOf, titleHtmlOf } from "./summaries.js";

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
    ...(await historyOf(site, shown)),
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
  const isLive = isPublic(summary.state) && !isOnBranch && !shown.past;
  const linked = rendered.internalLinks.flatMap(({ url, isHidden }) => (isHidden ? [] : url));
  const article: Article = {
    ...summary,
    tags: summary.tags.map((tag, i) => (tagsHavePages[i] ? tag : { ...tag, url: urls.of("/tags") })),
    html: leadingHtml(rendered, summary.cover),
    toc: wantsContents(shown) ? rendered.toc : [],
    image: await imageOfPost(site, post, summary.cover, rendered.html),
    audio,
    comments: Boolean(config.disqus ?? config.giscus) && isLive && post.source.document.comments,
    wasUpdated: wasUpdated(site, shown, Date.parse(summary.updated)),
    ...around,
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
    view: "article",
    layout: layoutFor(site, shown),
    canonical,
    indexable: summary.state === "published" && mayBeIndexed(post),
    robots: summary.state === "published" && !shown.past ? robotsTagOf(post) : undefined,
    image: article.image,
    article,
    linkedData: linkedData(article, canonical),
  };
}

const layoutFor = ({ theme }: SiteView, post: Post): string | undefined =>
  theme.layouts.find((name) => name === layoutNameOf(post));

/** A post that was imported with its old date and never touched since is not "updated". */
function wasUpdated({ config, showsGitUpdates }: SiteView, post: Post, updated: number): boolean {
  const day = (instant: number): string => JSON.stringify(dayOf(instant, config.timezone));
  const wasEdited =
    post.source.document.updates.length > 0 || (showsGitUpdates && post.created !== null && updated > post.created);
  return wasEdited && updated > post.date && day(updated) !== day(post.date);
}

const factsOfPage = question("page", async ({ site, hiddenFileUrl }, post: Post) => ({
  state: stateOf(post, site.catalog.now),
  lang: languageOf(site, post),
  cover: await coverOf(site, post, hiddenFileUrl),
  translations: translationLinks(site, post),
  updated: (await updatesOf(site, [post]))(post),
  history: await historyOf(site, post),
}));

async function pageView(site: SiteView, post: Post, rendered: Rendered): Promise<PageModel> {
  const base = await frame(site, { view: "page", title: post.title, path: post.path });
  const { meta, description = rendered.summaryText } = post.source.document;
  const { state, lang, cover, translations, updated, history } = await factsOfPage(site, post);
  const page = {
    name: post.name,
    title: post.title,
    titleHtml: titleHtmlOf(post),
    url: base.url,
    state,
    description,
    html: leadingHtml(rendered, cover),
    toc: wantsContents(post) ? rendered.toc : [],
    meta,
    cover,
    lang,
    dir: directionOf(lang),
    translations,
    created: post.created === null ? null : iso(post.created),
    updated: iso(updated),
    wasUpdated: wasUpdated(site, post, updated),
    ...history,
  };
  return {
    ...base,
    view: "page",
    layout: layoutFor(site, post),
    canonical: canonicalOf(post) ?? base.canonical,
    indexable: state === "published" && mayBeIndexed(post),
    robots: state === "published" ? robotsTagOf(post) : undefined,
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
    ...(article.authors.length > 0 && { author: { "@type": "Person", name: article.author } }),
    ...(article.image && { image: article.image }),
    ...(article.tags.length > 0 && { keywords: article.tags.map((tag) => tag.name) }),
  };
}
