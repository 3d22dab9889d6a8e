// An export's search, which the build bundles for the reader's browser. It matches, ranks and suggests with the server's code.

import { memoByText } from "../../base/memo.js";
import { present } from "../../base/present.js";
import { isWithin } from "../../files/file-paths.js";
import { loadLanguage } from "../../site/search/matching/languages.js";
import { fold } from "../../site/search/matching/letters.js";
import { type Matcher, matcherFor } from "../../site/search/matching/matcher.js";
import { parseQuery, type Query } from "../../site/search/matching/query.js";
import { bestFirst, type Hits, hitIn, rarityOf } from "../../site/search/matching/ranking.js";
import { markHit } from "../../site/search/matching/snippet.js";
import { type KnownWord, suggestSpelling } from "../../site/search/matching/suggestion.js";
import {
  type IndexedPost,
  type IndexShelf,
  keyLength,
  type PartHead,
  type PartList,
  placeStep,
  postsInFile,
  tokensIn,
  uses,
} from "./index-format.js";

/** A search for a phrase must fetch each text that has the phrase's words, so it looks at no more texts than this. */
const mostTexts = 500;
const partsForSuggestions = 4;

interface OpenPart extends PartHead {
  readonly url: string;
}

interface IndexPlace {
  readonly part: OpenPart;
  readonly place: number;
  readonly language: string;
}

type MatchersByLanguage = ReadonlyMap<string, readonly Matcher[]>;

/** A term of several tokens is first looked for as each of them. */
const inTokens = (query: Query): Query =>
  query.flatMap((term) => {
    const tokens = tokensIn(term.text);
    return tokens.length === 1 ? term : tokens.map((text) => ({ text, kind: "literal", isPrefix: true }) as const);
  });

function shelvesFor({ shelves }: PartHead, { wordStart }: Matcher): string[] {
  const key = wordStart.slice(0, keyLength);
  const first = Math.max(
    0,
    shelves.findLastIndex(([firstKey]) => firstKey <= key),
  );
  return shelves.flatMap(([firstKey, file], at) =>
    at === first || (at > first && firstKey.startsWith(key)) ? file : [],
  );
}

/** For each post, a stand-in that holds only the tokens of `shelves` that match, as often as the post does. */
function standInsFrom(shelves: readonly IndexShelf[], matchers: readonly Matcher[]) {
  const posts = new Map<number, { title: string; tags: string; description: string; text: string }>();
  const matching = shelves.flatMap((shelf) => shelf.filter(([token]) => matchers.some(({ next }) => next(token, 0))));
  for (const [token, ...entries] of new Map(matching.map((row) => [row[0], row])).values()) {
    let place = 0;
    for (const entry of entries) {
      place += Math.floor(entry / placeStep);
      const post = posts.get(place) ?? { title: "", tags: "", description: "", text: "" };
      posts.set(place, post);
      if (entry & uses.title) post.title += `${token}\n`;
      if (entry & uses.tags) post.tags += `${token}\n`;
      post.text += `${token}\n`.repeat(Math.floor((entry % placeStep) / uses.text));
    }
  }
  return posts;
}

/** Gives a function that answers with as much of the server's model as a theme's script needs. */
export function openSearch(list: PartList) {
  const fileAt = memoByText(async (url) => {
    const response = await fetch(url, { cache: url.endsWith("/head.json") ? "no-cache" : "default" });
    if (!response.ok) throw new Error(`${url} answered ${response.status}`);
    return JSON.parse(await response.text());
  }, 2000);
  const partsAt = (urls: readonly string[]): Promise<OpenPart[]> =>
    Promise.all(urls.map(async (url) => ({ ...(await fileAt(`${url}head.json`)), url })));
  const postAt = async ({ part, place }: IndexPlace): Promise<IndexedPost> =>
    (await fileAt(part.url + part.texts[Math.floor(place / postsInFile)]))[place % postsInFile];

  async function matchersIn(parts: readonly OpenPart[], query: Query): Promise<MatchersByLanguage> {
    const matchers = new Map<string, Matcher[]>();
    for (const tag of new Set(parts.flatMap(({ kinds }) => kinds.map(([language]) => language)))) {
      const language = await loadLanguage(tag, list.code);
      matchers.set(
        tag,
        query.map((term) => matcherFor(term, language)),
      );
    }
    return matchers;
  }

  /**
   * The posts of a part that may hold any term of the query, newest first, each with its stand-in from `standInsFrom`.
   */
  async function candidatesIn(part: OpenPart, matchers: MatchersByLanguage, category: string) {
    const own = [...new Set(part.kinds.map(([language]) => language))].flatMap((tag) => matchers.get(tag) ?? []);
    const files = new Set(own.flatMap((matcher) => shelvesFor(part, matcher)));
    const standIns = standInsFrom(await Promise.all([...files].map((file) => fileAt(part.url + file))), own);
    return part.posts.flatMap((kind, place) => {
      const [[language = "", folder = ""] = [], standIn] = [part.kinds[kind], standIns.get(place)];
      return standIn && isWithin(category, folder) ? { part, place, language, standIn } : [];
    });
  }

  async function find(urls: readonly string[], query: Query, category: string) {
    const [parts, tokens] = [await partsAt(query.length > 0 ? urls : []), inTokens(query)];
    const [matchers, ofTokens] = [await matchersIn(parts, query), await matchersIn(parts, tokens)];
    const candidates = (await Promise.all(parts.map((part) => candidatesIn(part, ofTokens, category)))).flat();
    const total = parts.reduce((sum, { posts }) => sum + posts.length, 0);
    const scores = candidates.map(({ language, standIn }) =>
      (ofTokens.get(language) ?? []).map((matcher) => hitIn(standIn, standIn.text, [matcher])?.[0]),
    );
    const weights = tokens.map((_, at) => rarityOf(scores.filter((terms) => terms[at]).length, total));
    const likely: Hits<IndexPlace> = new Map(
      candidates.map((post, at) => [post, scores[at]?.every(Boolean) ? present(scores[at]) : undefined]),
    );
    const best = bestFirst(candidates, likely, weights);
    if (tokens.length === query.length) return { posts: best, matchers };

    const judged = best.slice(0, mostTexts).map(async (one) => {
      const post = await postAt(one);
      return [one, hitIn(post, post.text, matchers.get(one.language) ?? [])] as const;
    });
    return { posts: bestFirst<IndexPlace>(candidates, new Map(await Promise.all(judged)), []), matchers };
  }

  const vocabulary = memoByText(async (): Promise<KnownWord[]> => {
    const counts = new Map<string, number>();
    const parts = await partsAt([...list.articles.slice(0, partsForSuggestions), ...list.pages.slice(0, 1)]);
    for (const words of await Promise.all(parts.map((part) => fileAt(part.url + part.vocabulary))))
      for (const [word, count] of words) counts.set(word, (counts.get(word) ?? 0) + count);
    return Array.from(counts, ([written, count]) => ({ written, folded: fold(written), count }));
  });

  return async (words: string, category: string, wantedPage: number, perPage: number) => {
    const both = (query: Query) =>
      Promise.all([find(list.articles, query, category), find(category ? [] : list.pages, query, "")]);
    const query = parseQuery(words);
    const [articles, pages] = await both(query);
    const total = articles.posts.length;
    const pageCount = Math.max(1, Math.ceil(total / perPage));
    const page = Math.min(pageCount, Math.max(1, wantedPage));
    const marked = ({ posts, matchers }: typeof articles, start: number) =>
      Promise.all(
        posts.slice(start, start + perPage).map(async (one) => {
          const post = await postAt(one);
          const { url, title, date } = post;
          return {
            url,
            title,
            date,
            lang: one.language,
            ...markHit(post, post.text, matchers.get(one.language) ?? []),
          };
        }),
      );
    const hasHits = async (other: Query): Promise<boolean> => (await both(other)).some(({ posts }) => posts.length > 0);
    const isEmpty = total + pages.posts.length === 0;
    return {
      articles: await marked(articles, (page - 1) * perPage),
      pages: await marked(pages, 0),
      pagination: { page, pages: pageCount, total },
      respelled: isEmpty ? await suggestSpelling(query, () => vocabulary(""), hasHits) : undefined,
    };
  };
}
