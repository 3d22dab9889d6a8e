// The files of an export's search. word-index.ts writes them, and in-browser.ts reads them.
import { fold, spacedWords, unspaced } from "../../site/search/matching/letters.js";
import { withoutHyphens } from "../../site/search/matching/matcher.js";
import type { SearchedHead } from "../../site/search/matching/ranking.js";

/** `parts.json`, beside the search page. Each list has the URLs of folders, newest first. */
export interface PartList {
  /** The folder of `search.js` and of the stemmers. */
  readonly code: string;
  readonly articles: readonly string[];
  readonly pages: readonly string[];
}

/** `head.json` in a part's folder. The files that it names are named by their content, so no cache can mix two exports. */
export interface PartHead {
  /** Each post's language and category, newest first, as a place in `kinds`. */
  readonly posts: readonly number[];
  readonly kinds: readonly (readonly [language: string, category: string])[];
  /** The `IndexShelf` files, each with its first key. */
  readonly shelves: readonly (readonly [firstKey: string, file: string])[];
  /** The files of `IndexedPost`s, with `postsInFile` in each. */
  readonly texts: readonly string[];
  /** The file of the words that may be suggested, each with its count. */
  readonly vocabulary: string;
}

export interface IndexedPost extends SearchedHead {
  readonly url: string;
  readonly date: string;
  readonly text: string;
}

export const postsInFile = 4;

/** Tokens, each with a number for every post that has it: `placeStep` times its distance from the last, plus its uses there. */
export type IndexShelf = readonly (readonly [token: string, ...posts: number[]])[];

export const uses = { title: 1, tags: 2, text: 4 } as const;
export const placeStep = 32;

const token = new RegExp(String.raw`${unspaced}[\p{M}ﾞﾟ]*|(?:(?!${unspaced})\S)+`, "gu");
const hasUnspaced = new RegExp(unspaced, "u");

/** What stands between spaces, punctuation and all, or one character of a script that has no spaces. */
export const tokensIn = (text: string): string[] => text.match(hasUnspaced.test(text) ? token : /\S+/g) ?? [];

export const keyLength = 3;

/** A token is filed under the start of each of its words. */
export function keysOf(written: string): string[] {
  const starts = Array.from(written.matchAll(spacedWords), ({ index }) => index);
  const keyAt = (start: number): string => withoutHyphens(fold(written.slice(start, start + 20))).slice(0, keyLength);
  return [...new Set((starts.length > 0 ? starts : [0]).map(keyAt))];
}
