import { memo } from "../../base/memo.js";
import type { Problem } from "../../content/problem.js";
import { compareText } from "../../files/file-paths.js";
import type { Catalog } from "../../site/posts/catalog.js";
import type { Post } from "../../site/posts/post.js";
import { stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import { checkTexts } from "../../views/check.js";

export const filters = ["all", "published", "draft", "scheduled", "unlisted", "problems"] as const;
export type Filter = (typeof filters)[number];

export interface Row {
  readonly post: Post;
  readonly state: string;
  readonly problems: number;
}

/** Broken links show only once every post is rendered. In a larger blog than this, that waits until it is asked for. */
const mostCheckedUnasked = 200;

const allProblemsOf = memo(async (site: Site) => [...site.catalog.problems, ...(await checkTexts(site))]);

/** Last changed first. */
function rowsOf(catalog: Catalog, found: readonly Problem[]): Row[] {
  const problems = new Map<string, number>();
  for (const { file } of found) problems.set(file, (problems.get(file) ?? 0) + 1);
  return catalog.everything
    .map((post) => ({ post, state: stateOf(post, catalog.now), problems: problems.get(post.file) ?? 0 }))
    .sort((a, b) => b.post.lastEdit - a.post.lastEdit || compareText(a.post.file, b.post.file));
}

const passes = (row: Row, filter: Filter): boolean =>
  filter === "all" || row.state === filter || (filter === "problems" && row.problems > 0);

/** The posts whose text or path matches `words`, and how many of them each filter lets through. */
export async function listPosts(
  site: Site,
  words: string,
  filter: Filter,
): Promise<{ rows: Row[]; counts: Map<Filter, number> }> {
  const isChecked = filter === "problems" || site.posts.length <= mostCheckedUnasked;
  let rows = rowsOf(site.catalog, isChecked ? await allProblemsOf(site) : site.catalog.problems);
  if (words) {
    const { parseQuery, search } = await import("../../site/search/index.js");
    const hits = new Set((await search(site, site.catalog.everything, parseQuery(words), () => false)).posts);
    rows = rows.filter(({ post }) => hits.has(post) || post.file.toLowerCase().includes(words.toLowerCase()));
  }
  const counts = new Map(filters.map((name) => [name, rows.filter((row) => passes(row, name)).length]));
  if (!isChecked) counts.delete("problems");
  return { rows: rows.filter((row) => passes(row, filter)), counts };
}
