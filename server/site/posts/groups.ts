import { addUnder } from "../../base/lists-by-key.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { parentOf } from "../../files/file-paths.js";
import type { Post } from "./post.js";

/** Listed articles, newest first, under each key. */
type Groups = ReadonlyMap<string, readonly Post[]>;

export interface Groupings {
  readonly byTag: Groups;
  /** A category includes its subfolders. */
  readonly byCategory: Groups;
  /** Under `2026` and under `2026/03`. */
  readonly byPeriod: Groups;
}

export async function groupArticles(articles: readonly Post[]): Promise<Groupings> {
  const byTag = new Map<string, Post[]>();
  const byCategory = new Map<string, Post[]>();
  const byPeriod = new Map<string, Post[]>();
  await forEachInSlices(articles, (post) => {
    for (const { key } of post.tags) addUnder(byTag, key, post);
    for (let key = post.category; key !== ""; key = parentOf(key)) addUnder(byCategory, key, post);
    for (let key = post.month; key !== ""; key = parentOf(key)) addUnder(byPeriod, key, post);
  });
  return { byTag, byCategory, byPeriod };
}

/** As it was first spelled. */
export function tagName({ byTag }: Groupings, key: string): string {
  const oldest = byTag.get(key)?.at(-1);
  return oldest?.tags.find((tag) => tag.key === key)?.name ?? key;
}
