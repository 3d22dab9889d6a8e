import { limits } from "../../content/limits.js";
import { articlesIn } from "../../site/addresses/routes.js";
import { prefixOf } from "../../site/editions.js";
import type { Post } from "../../site/posts/post.js";
import { searchedAmong } from "../../site/posts/reach.js";
import { renderPost } from "../../site/rendering/rendered-posts.js";
import type { Query } from "../../site/search/matching/query.js";
import { BadQueryError } from "../bad-query.js";
import type { SearchModel } from "../models.js";
import { viewOf } from "../site-view.js";
import type { ViewContext } from "../view-context.js";
import { frame } from "./frame.js";
import { paginate, summaryOf } from "./summaries.js";

export interface SearchRequest {
  readonly words: string;
  readonly category: string;
  readonly page: number;
}

export function readSearchRequest(parameters: URLSearchParams): SearchRequest {
  const words = (parameters.get("q") ?? "").trim();
  const category = (parameters.get("in") ?? "").normalize().replace(/^\/+|\/+$/g, "");
  if (words.length > limits.queryCharacters) {
    throw new BadQueryError(`A search is limited to ${limits.queryCharacters} characters; shorten it`);
  }
  return { words, category, page: Math.max(1, Number.parseInt(parameters.get("page") ?? "", 10) || 1) };
}

export function searchQueryString({ words, category, page }: SearchRequest): string {
  const parameters = new URLSearchParams({
    ...(words && { q: words }),
    ...(category && { in: category }),
    ...(page > 1 && { page: String(page) }),
  });
  return parameters.size > 0 ? `?${parameters}` : "";
}

export async function searchView(context: ViewContext, request: SearchRequest): Promise<SearchModel | undefined> {
  const { site, isOnDisk = () => false } = context;
  const view = viewOf(context);
  const { words, category, page } = request;
  const { headOf, markHit, parseQuery, search, suggestSpelling, wordsNear } = await import(
    "../../site/search/index.js"
  );
  const query = parseQuery(words);
  const field = searchedAmong(
    category ? (articlesIn(site, { view: "category", key: category }) ?? []) : site.catalog.articles,
  );
  const ownPages = category ? [] : searchedAmong(site.catalog.pages);
  const urlOf = (page: number, words = request.words): string =>
    site.urls.of("/search") + searchQueryString({ words, category, page });
  const results = await search(site, field, query, isOnDisk);
  const { posts, pagination } = paginate(results.posts, page, site.config.perPage, urlOf);
  if (page > pagination.pages) return undefined;

  const marked = (hits: readonly Post[], { matchersOf }: typeof results) =>
    Promise.all(
      hits.map(async (post) => {
        const rendered = await renderPost(site, post);
        const marks = markHit(headOf(post), rendered.text.normalize(), matchersOf(post));
        return { ...(await summaryOf(view, post, rendered)), ...marks };
      }),
    );
  const amongPages = await search(site, ownPages, query, isOnDisk);
  const [articles, pages] = [
    await marked(posts, results),
    await marked(amongPages.posts.slice(0, site.config.perPage), amongPages),
  ];
  const hasHits = async (other: Query): Promise<boolean> =>
    (await search(site, field, other, isOnDisk)).posts.length > 0 ||
    (await search(site, ownPages, other, isOnDisk)).posts.length > 0;
  const isEmpty = articles.length + pages.length === 0;
  const respelled = isEmpty ? await suggestSpelling(query, (typed) => wordsNear(site, typed), hasHits) : undefined;
  const suggestion = respelled ? { query: respelled, url: urlOf(1, respelled) } : null;
  const title = words ? site.theme.translate("searchFor", { query: words }) : site.theme.translate("search");
  const base = await frame(view, { view: "search", title, path: "/search" });
  return {
    ...base,
    view: "search",
    url: urlOf(page),
    indexable: false,
    query: words,
    in: category || null,
    articles,
    pages,
    pagination,
    suggestion,
    searchIndex: context.searchIndexes?.get(prefixOf(site)),
  };
}
