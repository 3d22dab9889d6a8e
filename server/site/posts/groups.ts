import { addUnder } from "../../base/lists-by-key.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { parentOf } from "../../files/file-paths.js";
import type { Post, Term } from "./post.js";

/** Listed articles, newest first, under each key. */
type Groups = ReadonlyMap<string, readonly Post[]>;

export interface Groupings {
  readonly byTag: Groups;
  /** A category includes its subfolders. */
  readonly byCategory: Groups;
  /** Under `2026` and under `2026/03`. */
  readonly byPeriod: Groups;
  readonly byAuthor: Groups;
  /** Each from its first part to its last. */
  readonly bySeries: Groups;
}

/** The grouping that each view lists. */
export const groupings = {
  archives: "byPeriod",
  author: "byAuthor",
  category: "byCategory",
  series: "bySeries",
  tag: "byTag",
} as const;

export async function groupArticles(articles: readonly Post[]): Promise<Groupings> {
  const byTag = new Map<string, Post[]>();
  const byCategory = new Map<string, Post[]>();
  const byPeriod = new Map<string, Post[]>();
  const byAuthor = new Map<string, Post[]>();
  const bySeries = new Map<string, Post[]>();
  await forEachInSlices(articles, (post) => {
    for (const { key } of post.authors) addUnder(byAuthor, key, post);
    for (const { key } of post.series) addUnder(bySeries, key, post);
    for (const { key } of post.tags) addUnder(byTag, key, post);
    for (let key = post.category; key !== ""; key = parentOf(key)) addUnder(byCategory, key, post);
    for (let key = post.month; key !== ""; key = parentOf(key)) addUnder(byPeriod, key, post);
  });
  for (const parts of bySeries.values()) parts.reverse().sort((a, b) => orderOf(a) - orderOf(b));
  return { byTag, byCategory, byPeriod, byAuthor, bySeries };
}

/** Parts without a number come last. */
const orderOf = ({ source }: Post): number => source.document.series?.order ?? Number.MAX_VALUE;

const nameIn = (terms: readonly Term[] | undefined, key: string): string =>
  terms?.find((term) => term.key === key)?.name ?? key;

/** As it was first spelled. */
export const tagName = ({ byTag }: Groupings, key: string): string => nameIn(byTag.get(key)?.at(-1)?.tags, key);

export const authorName = ({ byAuthor }: Groupings, key: string): string =>
  nameIn(byAuthor.get(key)?.at(-1)?.authors, key);

export const seriesName = ({ bySeries }: Groupings, key: string): string => nameIn(bySeries.get(key)?.[0]?.series, key);
