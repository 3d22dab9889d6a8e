import { addUnder } from "../../base/lists-by-key.js";
import { memoByText } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { foldersUpFrom } from "../../files/file-paths.js";
import type { Post } from "./post.js";

/** The views that list some of the articles. */
export const groupings = ["category", "tag", "archives", "author", "series"] as const;

/**
 * For each grouping, the listed articles under each key: newest first, but a series from its first part to its last.
 */
export type Groups = Readonly<Record<(typeof groupings)[number], ReadonlyMap<string, readonly Post[]>>>;

export async function groupArticles(articles: readonly Post[]): Promise<Groups> {
  const empty = (): Map<string, Post[]> => new Map();
  const groups = { category: empty(), tag: empty(), archives: empty(), author: empty(), series: empty() };
  const withParents = memoByText(foldersUpFrom);
  await forEachInSlices(articles, (post) => {
    for (const { key } of post.authors) addUnder(groups.author, key, post);
    for (const { key } of post.series) addUnder(groups.series, key, post);
    for (const { key } of post.tags) addUnder(groups.tag, key, post);
    // A category includes its subfolders, and `2026` includes `2026/03`.
    for (const key of withParents(post.category)) addUnder(groups.category, key, post);
    for (const key of withParents(post.month)) addUnder(groups.archives, key, post);
  });
  for (const parts of groups.series.values()) parts.reverse().sort((a, b) => orderOf(a) - orderOf(b));
  return groups;
}

/** Parts without a number come last. */
const orderOf = ({ source }: Post): number => source.document.series?.order ?? Number.MAX_VALUE;

/** The name of a tag, an author or a series, as it was first spelled. */
export function termName(groups: Groups, view: "tag" | "author" | "series", key: string): string {
  const first = groups[view].get(key)?.at(view === "series" ? 0 : -1);
  const terms = { tag: first?.tags, author: first?.authors, series: first?.series }[view];
  return terms?.find((term) => term.key === key)?.name ?? key;
}
