import { memo } from "../../base/memo.js";
import { compareText } from "../../files/file-paths.js";
import type { Post } from "../../site/posts/post.js";
import { stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";

export const filters = ["all", "published", "draft", "scheduled", "unlisted", "problems"] as const;
export type Filter = (typeof filters)[number];

export interface Row {
  readonly post: Post;
  readonly state: string;
  readonly problems: number;
}

/** Last changed first. */
const rowsOf = memo(({ catalog }: Site): Row[] => {
  const problems = new Map<string, number>();
  for (const { file } of catalog.problems) problems.set(file, (problems.get(file) ?? 0) + 1);
  return catalog.everything
    .map((post) => ({ post, state: stateOf(post, catalog.now), problems: problems.get(post.file) ?? 0 }))
    .sort((a, b) => b.post.lastEdit - a.post.lastEdit || compareText(a.post.file, b.post.file));
});

const passes = (row: Row, filter: Filter): boolean =>
  filter === "all" || row.state === filter || (filter === "problems" && row.problems > 0);

/** The posts whose text or path matches `words`, and how many of them each filter lets through. */
export async function listPosts(
  site: Site,
  words: string,
  filter: Filter,
): Promise<{ rows: Row[]; counts: Map<Filter, number> }> {
  let rows = rowsOf(site);
  if (words) {
    const { parseQuery, search } = await import("../../site/search/index.js");
    const hits = new Set((await search(site, site.catalog.everything, parseQuery(words), () => false)).posts);
    rows = rows.filter(({ post }) => hits.has(post) || post.file.toLowerCase().includes(words.toLowerCase()));
  }
  const counts = new Map(filters.map((name) => [name, rows.filter((row) => passes(row, name)).length]));
  return { rows: rows.filter((row) => passes(row, filter)), counts };
}
