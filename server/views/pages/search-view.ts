import { limits } from "../../content/limits.js";
import { escapeHtml } from "../../markdown/html/escape.js";
import { articlesIn } from "../../site/addresses/routes.js";
import { updatesOf } from "../../site/posts/updates.js";
import { renderPost } from "../../site/rendering/rendered-posts.js";
import { parseQuery, type Query } from "../../site/search/query.js";
import { search } from "../../site/search/search.js";
import type { List, Summary } from "../models.js";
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
  const { words, category, page } = request;
  const query = parseQuery(words);
  const field = category ? (articlesIn(site, { view: "category", key: category }) ?? []) : site.catalog.articles;
  const urlOf = (page: number): string => site.urls.of("/search") + searchQueryString({ ...request, page });
  const { posts, pagination } = paginate(await search(site, field, query, isOnDisk), page, site.config.perPage, urlOf);
  if (page > pagination.pages) return undefined;

  const updated = await updatesOf(site, posts);
  const articles = await Promise.all(
    posts.map(async (post) => {
      const rendered = await renderPost(site, post);
      const snippet = marked(excerpt(rendered.text.normalize(), query), query);
      return { ...summaryOf(site, post, rendered, updated(post)), snippet, markedTitle: marked(post.title, query) };
    }),
  );
  const title = words ? site.theme.translate("searchFor", { query: words }) : site.theme.translate("search");
  const base = await frame(context, { view: "search", title, path: "/search" });
  return { ...base, url: urlOf(page), indexable: false, query: words, in: category || null, articles, pagination };
}

/** A couple of lines around the first hit, cut between words. */
function excerpt(text: string, { patterns }: Query): string {
  const hits = patterns.map((pattern) => text.search(pattern)).filter((at) => at >= 0);
  const hit = hits.length > 0 ? Math.min(...hits) : 0;
  const [start, end] = [Math.max(0, hit - 60), hit + 180];
  const lead = start > 0 ? `… ${text.slice(start, hit).replace(/^\S{0,20} /, "")}` : text.slice(0, hit);
  const rest = end < text.length ? `${text.slice(hit, end).replace(/ \S{0,20}$/, "")} …` : text.slice(hit);
  return (lead + rest).replace(/\p{Cs}/gu, "");
}

function marked(text: string, { patterns }: Query): string {
  const longestFirst = patterns.map(({ source }) => source).sort((a, b) => b.length - a.length);
  const parts = text.split(new RegExp(`(${longestFirst.join("|")})`, "iu"));
  return parts.map((part, index) => (index % 2 === 1 ? `<mark>${escapeHtml(part)}</mark>` : escapeHtml(part))).join("");
}
