import { addUnder } from "../../base/lists-by-key.js";
import { memo } from "../../base/memo.js";
import { editionsOf, wholeOf } from "../editions.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";
import { fold, spacedWords, unspacedRuns } from "./matching/letters.js";
import { typosBetween } from "./matching/typos.js";

const mostPosts = 5;
// These three bound the work for one URL.
const longestPath = 300;
const mostWords = 8;
const mostPostsOfWord = 500;
/** The share of a name, by the weight of its words, that a post must have to be near. */
const leastShare = 0.4;
const fileEnding = /(?:\/index)?(?:\.[a-z]{2,8})?\/*$/i;

/** The folded words of a text. In a script without spaces, every two neighbouring characters count as a word. */
function wordsOf(text: string): string[] {
  const composed = text.normalize();
  const pairs = (composed.match(unspacedRuns) ?? []).flatMap((run) =>
    Array.from({ length: Math.max(1, run.length - 1) }, (_, at) => run.slice(at, at + 2)),
  );
  return [...(composed.match(spacedWords) ?? []), ...pairs].map(fold);
}

const isNumber = (word: string): boolean => /^\d+$/.test(word);

/** The words of the last part of a path that is more than a number, and of the parts before it. */
function readPath(path: string): { name: string[]; folders: string[] } {
  const parts = path.replace(fileEnding, "").split("/").map(wordsOf);
  const last = parts.findLastIndex((words) => !words.every(isNumber));
  return { name: parts[last] ?? [], folders: parts.slice(0, Math.max(0, last)).flat() };
}

/** A slip seldom changes both ends of a word, so only words that share an end are compared. */
const endsOf = (word: string): string[] => [`${word.slice(0, 2)}-`, `-${word.slice(-2)}`, `${word[0]}-${word.at(-1)}`];

/** Made at a site's first 404. Posts are known by their place in `posts`. */
const indexOf = memo((site: Site) => {
  const posts = editionsOf(site).flatMap(({ catalog }) => [...catalog.pages, ...catalog.articles]);
  const byWord = new Map<string, number[]>();
  for (const [place, post] of posts.entries()) {
    const { name } = readPath(post.path);
    for (const word of new Set([...name, name.join(""), ...wordsOf(post.title)])) addUnder(byWord, word, place);
  }
  const byEnd = new Map<string, string[]>();
  for (const word of byWord.keys()) if (!/\d/.test(word)) for (const end of endsOf(word)) addUnder(byEnd, end, word);
  return { posts, byWord, byEnd };
});

type NameIndex = ReturnType<typeof indexOf>;

/** How alike two words are, from 0 to 1. A link may have been cut short, so the start of a word counts too. */
function likeness(typed: string, word: string): number {
  const bySpelling = 1 - typosBetween(typed, word) / Math.max(typed.length, word.length);
  return Math.max(bySpelling, typed.length > 3 && word.startsWith(typed) ? 0.6 : 0);
}

/** The posts that have the word or one like it, with how like it is. Undefined if too many have it to tell them apart. */
function postsWith({ byWord, byEnd }: NameIndex, typed: string): Map<number, number> | undefined {
  const found = new Map<number, number>();
  const words = [typed, ...(/\d/.test(typed) ? [] : endsOf(typed).flatMap((end) => byEnd.get(end) ?? []))];
  for (const word of words) {
    const score = likeness(typed, word);
    const places = score > 0 ? (byWord.get(word) ?? []) : [];
    if (places.length <= mostPostsOfWord) for (const at of places) found.set(at, Math.max(score, found.get(at) ?? 0));
    else if (word === typed) return undefined;
  }
  return found;
}

/** For each post, the share of `words` that it has. Rare words weigh more. */
function sharesOf(index: NameIndex, words: readonly string[]): Map<number, number> {
  const found = words.flatMap((word) => postsWith(index, word) ?? []);
  const weightOf = ({ size }: Map<number, number>): number => Math.log(2 + index.posts.length / Math.max(1, size));
  const total = found.reduce((sum, posts) => sum + weightOf(posts), 0);
  const shares = new Map<number, number>();
  for (const posts of found) {
    const weight = weightOf(posts) / total;
    for (const [place, score] of posts) shares.set(place, (shares.get(place) ?? 0) + score * weight);
  }
  return shares;
}

/** The listed articles and pages, in any language, nearest to a path that has nothing. It is decoded, as `Post.path` is. */
export function nearestPosts(site: Site, path: string): Post[] {
  const { name, folders } = readPath(path.slice(0, longestPath));
  if (name.length === 0) return [];
  const index = indexOf(wholeOf(site));
  const shares = sharesOf(index, name.slice(0, mostWords));
  // The name as one word finds `greentea` for `green-tea`, and puts a post of that very name first.
  for (const [place, share] of sharesOf(index, [name.join("")])) shares.set(place, (shares.get(place) ?? 0) + share);
  const inFolders = (post: Post): number => readPath(post.path).folders.filter((word) => folders.includes(word)).length;
  return [...shares]
    .filter(([, share]) => share >= leastShare)
    .sort(([placeA, a], [placeB, b]) => b - a || placeA - placeB)
    .slice(0, 4 * mostPosts)
    .flatMap(([place, share]) => {
      const post = index.posts[place];
      return post ? { post, share, folders: inFolders(post) } : [];
    })
    .sort((a, b) => b.share - a.share || b.folders - a.folders)
    .slice(0, mostPosts)
    .map(({ post }) => post);
}
