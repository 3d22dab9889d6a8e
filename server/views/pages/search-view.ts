import { limits } from "../../content/limits.js";
import { articlesIn } from "../../site/addresses/routes.js";
import { renderPost } from "../../site/rendering/rendered-posts.js";
import type { Query } from "../../site/search/query.js";
import type { List, Summary } from "../models.js";
import { viewOf } from "../site-view.js";
import type { ViewContext } from "../view-context.js";
import { frame } from "./frame.js";
import { paginate, summaryOf } from "./summaries.js";

export class QueryTooLongError extends Error {}

export interface SearchRequest {
  readonly words: string;
  readonly category: string;
  readonly page: number;
}

interface SearchModel extends List<Summary & { readonly snippet: string; readonly markedTitle: string }> {
  readonly query: string;
  readonly in: string | null;
  /** With no hit, another spelling that has some. */
  readonly suggestion: { readonly query: string; readonly url: string } | null;
  /** An exported search page has no results. It names the index, which its script asks. */
  readonly searchIndex: readonly string[] | undefined;
}

export function readSearchRequest(parameters: URLSearchParams): SearchRequest {
  const words = (parameters.get("q") ?? "").trim();
  const category = (parameters.get("in") ?? "").normalize().replace(/^\/+|\/+$/g, "");
  if (words.length > limits.queryCharacters) {
    throw new QueryTooLongError(`A search is limited to ${limits.queryCharacters} characters; shorten it`);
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
  const { markHit, parseQuery, search, suggestSpelling } = await import("../../site/search/index.js");
  const query = parseQuery(words);
  const field = category ? (articlesIn(site, { view: "category", key: category }) ?? []) : site.catalog.articles;
  const urlOf = (page: number, words = request.words): string =>
    site.urls.of("/search") + searchQueryString({ words, category, page });
  const results = await search(site, field, query, isOnDisk);
  const { posts, pagination } = paginate(results.posts, page, site.config.perPage, urlOf);
  if (page > pagination.pages) return undefined;

  const articles = await Promise.all(
    posts.map(async (post) => {
      const rendered = await renderPost(site, post);
      const marks = markHit(post.title.normalize(), rendered.text.normalize(), results.matchersOf(post));
      return { ...(await summaryOf(view, post, rendered)), ...marks };
    }),
  );
  const hasHits = async (other: Query): Promise<boolean> =>
    (await search(site, field, other, isOnDisk)).posts.length > 0;
  const respelled = posts.length === 0 ? await suggestSpelling(site, query, hasHits) : undefined;
  const suggestion = respelled ? { query: respelled, url: urlOf(1, respelled) } : null;
  const title = words ? site.theme.translate("searchFor", { query: words }) : site.theme.translate("search");
  const base = await frame(view, { view: "search", title, path: "/search" });
  return {
    ...base,
    url: urlOf(page),
    indexable: false,
    query: words,
    in: category || null,
    articles,
    pagination,
    suggestion,
    searchIndex: context.searchIndexes?.get(site.edition?.language ?? ""),
  };
}
