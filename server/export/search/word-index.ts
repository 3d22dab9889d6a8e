// Makes the files of one part of an export's search.

import { batchesOf } from "../../base/batches.js";
import { addUnder } from "../../base/lists-by-key.js";
import type { Post } from "../../site/posts/post.js";
import { mostRepeats } from "../../site/search/matching/ranking.js";
import { canRespell, lowerCaseWordsIn } from "../../site/search/matching/suggestion.js";
import { headOf } from "../../site/search/searched-text.js";
import { iso } from "../../views/pages/summaries.js";
import type { SiteView } from "../../views/site-view.js";
import { hexHash } from "../content-hash.js";
import {
  type IndexedPost,
  type IndexShelf,
  keysOf,
  type PartHead,
  placeStep,
  postsInFile,
  tokensIn,
  uses,
} from "./index-format.js";

export interface PostToIndex {
  readonly shown: IndexedPost;
  readonly language: string;
  readonly category: string;
}

export async function postToIndex(site: SiteView, post: Post): Promise<PostToIndex> {
  const text = (await site.text(post)).text.normalize();
  const shown = { url: site.urls.of(post.path), date: iso(post.date), ...headOf(post), text };
  return { shown, language: post.lang ?? site.config.culture, category: post.category };
}

/** A search for one word fetches about this much of each part. */
const shelfBytes = 24_000;

interface TokenUses {
  readonly posts: number[];
  last: number;
  count: number;
}

function usesOfTokens(posts: readonly PostToIndex[]): Map<string, TokenUses> {
  const found = new Map<string, TokenUses>();
  const note = (text: string, place: number, use: number): void => {
    for (const token of tokensIn(text)) {
      const known = found.get(token) ?? { posts: [], last: 0, count: 0 };
      if (known.count++ === 0) found.set(token, known);
      const isAgain = known.count > 1 && known.last === place;
      const entry = (isAgain ? known.posts.pop() : undefined) ?? (place - known.last) * placeStep;
      const hasRoom = entry % placeStep < (mostRepeats + 1) * uses.text;
      known.posts.push(use === uses.text ? entry + (hasRoom ? use : 0) : entry | use);
      known.last = place;
    }
  };
  for (const [place, { shown }] of posts.entries()) {
    note(shown.title, place, uses.title);
    note(shown.tags, place, uses.tags);
    note(`${shown.description}\n${shown.text}`, place, uses.text);
  }
  return found;
}

/** Divides the tokens into shelves in the order of their keys, so that tokens which start alike lie together. */
function shelvesOf(tokens: ReadonlyMap<string, TokenUses>): [firstKey: string, shelf: IndexShelf][] {
  const byKey = new Map<string, string[]>();
  for (const token of tokens.keys()) for (const key of keysOf(token)) addUnder(byKey, key, token);
  const shelves: [string, Set<string>][] = [];
  let size = Infinity;
  for (const key of [...byKey.keys()].sort()) {
    if (size >= shelfBytes) {
      shelves.push([key, new Set()]);
      size = 0;
    }
    for (const token of byKey.get(key) ?? []) {
      shelves.at(-1)?.[1].add(token);
      size += token.length + 4 * (tokens.get(token)?.posts.length ?? 0);
    }
  }
  return shelves.map(([key, own]) => [
    key,
    [...own].map((token) => [token, ...(tokens.get(token)?.posts ?? [])] as const),
  ]);
}

function vocabularyOf(tokens: ReadonlyMap<string, TokenUses>): [string, number][] {
  const counts = new Map<string, number>();
  for (const [token, { count }] of tokens)
    for (const word of lowerCaseWordsIn(token).filter(canRespell)) counts.set(word, (counts.get(word) ?? 0) + count);
  return [...counts];
}

/** `posts` are newest first. */
export function filesOfPart(posts: readonly PostToIndex[]): { path: string; content: string }[] {
  const files = new Map<string, string>();
  const stored = (value: unknown): string => {
    const content = JSON.stringify(value);
    const name = `${hexHash(content).slice(0, 12)}.json`;
    files.set(name, content);
    return name;
  };
  const tokens = usesOfTokens(posts);
  const kindOf = ({ language, category }: PostToIndex): string => JSON.stringify([language, category]);
  const kinds = [...new Set(posts.map(kindOf))];
  const head: PartHead = {
    posts: posts.map((post) => kinds.indexOf(kindOf(post))),
    kinds: kinds.map((kind) => JSON.parse(kind)),
    shelves: shelvesOf(tokens).map(([key, shelf]) => [key, stored(shelf)]),
    texts: Array.from(batchesOf(posts, postsInFile), (batch) => stored(batch.map(({ shown }) => shown))),
    vocabulary: stored(vocabularyOf(tokens)),
  };
  return [...files.set("head.json", JSON.stringify(head))].map(([path, content]) => ({ path, content }));
}
