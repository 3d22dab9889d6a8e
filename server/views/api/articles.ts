// `/api/articles`: any list of listed posts in one request, for other sites.
import { withAbsoluteUrls } from "../../markdown/html/scan.js";
import { absoluteUrl } from "../../markdown/html/schemes.js";
import { keyIn } from "../../site/addresses/routes.js";
import { editionsOf, languageOf } from "../../site/editions.js";
import { oldestFirst } from "../../site/posts/catalog.js";
import type { Post } from "../../site/posts/post.js";
import { searchedAmong } from "../../site/posts/reach.js";
import { lastChangesOf } from "../../site/posts/updates.js";
import type { Site } from "../../site/site.js";
import { articleView } from "../pages/post-view.js";
import { paginate, summaryOf } from "../pages/summaries.js";
import { viewOf } from "../site-view.js";
import type { ViewContext } from "../view-context.js";
import { type ArticleQuery, articleQueryString, instantOf } from "./article-query.js";

function postsIn(edition: Site, query: ArticleQuery): readonly Post[] {
  let posts = edition.catalog.articles;
  for (const view of ["tag", "category", "author"] as const) {
    const name = view === "category" ? query.category?.replace(/^\/+|\/+$/g, "") : query[view];
    const group = name ? new Set(edition.catalog.groups[view].get(keyIn(view, name))) : undefined;
    if (group) posts = posts.filter((post) => group.has(post));
  }
  // A query for `pt` also matches posts in `pt-BR`.
  const spelled = (tag: string): string => `${tag.toLowerCase().replaceAll("_", "-")}-`;
  const { lang } = query;
  return lang ? posts.filter((post) => spelled(languageOf(edition, post)).startsWith(spelled(lang))) : posts;
}

/** The posts of every language that match the query: newest first, or for a search the best match first. */
async function postsFor({ site, isOnDisk = () => false }: ViewContext, query: ArticleQuery): Promise<readonly Post[]> {
  let posts: readonly Post[] = editionsOf(site)
    .flatMap((edition) => postsIn(edition, query))
    .sort((a, b) => oldestFirst(b, a));
  const since = query.since && instantOf(query.since);
  if (typeof since === "number") {
    // Only a post that was touched since need have its versions compared.
    const touched = posts.filter((post) => Math.max(post.date, post.lastEdit, post.statedUpdate ?? 0) >= since);
    const lastChange = await lastChangesOf(site, touched);
    posts = touched.filter((post) => lastChange(post) >= since);
  }
  if (!query.q) return posts;
  const { parseQuery, search } = await import("../../site/search/index.js");
  return (await search(site, searchedAmong(posts), parseQuery(query.q), isOnDisk)).posts;
}

const htmlKeys = new Set(["html", "summary"]);

/** The value under `key` with every address in it made absolute. Metadata stays as it was written. */
function absolute(value: unknown, page: string, key = ""): unknown {
  const whole = (address: string): string => absoluteUrl(address, page) ?? address;
  if (typeof value === "string") {
    if (htmlKeys.has(key)) return withAbsoluteUrls(value, page);
    if (key === "srcset") return value.replace(/(?<=^|, )\S+/g, whole);
    return key === "url" || key.endsWith("Url") ? whole(value) : value;
  }
  if (Array.isArray(value)) return value.map((item) => absolute(item, page));
  if (!(value instanceof Object) || key === "meta") return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, absolute(inner, page, key)]));
}

/** The answer of `/api/articles`, which has the form of an `ArticleList`. */
export async function articleList(context: ViewContext, query: ArticleQuery): Promise<object> {
  const { urls, config } = context.site;
  const urlOf = (page: number): string => urls.absolute("/api/articles") + articleQueryString({ ...query, page });
  const limit = query.limit ?? Math.min(config.perPage, 100);
  const { posts, pagination } = paginate(await postsFor(context, query), query.page ?? 1, limit, urlOf);
  const articles = posts.map(async (post) => {
    const view = viewOf(context, post.edition);
    const one = query.full
      ? (await articleView(view, post, await view.text(post))).article
      : await summaryOf(view, post);
    return absolute(one, urls.absolute(post.path));
  });
  return { articles: await Promise.all(articles), pagination };
}
