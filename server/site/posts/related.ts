// An export rewrites only the pages that changed, so an edit must change the related posts of few others. Nothing here
// depends on the size of the blog, and only a post's neighbours in each of its lists are considered.
import { isWithin } from "../../files/file-paths.js";
import { type Lists, oldestFirst, placeIn, placeOf } from "./catalog.js";
import type { Post } from "./post.js";

const mostRelated = 4;
/** How many posts on each side are considered. */
const reach = 8;
/** A post with more tags than this is compared by its rarest. */
const mostTags = 12;
const weights = { link: 1, series: 0.5, tag: 1, category: 0.5 };

/** A list that the post is in, and what it is worth to be in it too. */
interface Tie {
  readonly neighbours: readonly Post[];
  readonly weight: number;
  holds(other: Post): boolean;
}

/** 1 for two or three posts, 1/2 for up to seven, and so on. It goes in steps, so one more post seldom changes it. */
const rarity = (posts: readonly Post[]): number => 1 / Math.max(1, Math.floor(Math.log2(posts.length)));

const around = (posts: readonly Post[], place: number): readonly Post[] =>
  posts.slice(Math.max(0, place - reach), place + reach + 1);

function tiesOf({ groups }: Lists, post: Post): Tie[] {
  const dated = (posts: readonly Post[] = [], weight: number, holds: Tie["holds"]): Tie => ({
    neighbours: around(posts, placeIn(posts, post)),
    weight: weight * rarity(posts),
    holds,
  });
  const tags = post.tags
    .map(({ key }) => dated(groups.tag.get(key), weights.tag, (other) => other.tags.some((tag) => tag.key === key)))
    .filter(({ neighbours }) => neighbours.some((other) => other !== post))
    .sort((a, b) => b.weight - a.weight);
  const series = post.series.map(({ key }): Tie => {
    const parts = groups.series.get(key) ?? [];
    const holds = (other: Post): boolean => other.series.some((one) => one.key === key);
    return { neighbours: around(parts, parts.indexOf(post)), weight: weights.series, holds };
  });
  const { category } = post;
  const inCategory = (other: Post): boolean => isWithin(category, other.category);
  return [
    ...tags.slice(0, mostTags),
    ...series,
    ...(category ? [dated(groups.category.get(category), weights.category, inCategory)] : []),
  ];
}

/**
 * The listed articles that have most in common with a post, and of equals the nearest in time. `linked` are the posts
 * that it links to or that link to it.
 */
export function relatedPosts(lists: Lists, post: Post, linked: readonly Post[]): Post[] {
  const listed = new Set(linked.filter((other) => placeOf(lists, other) >= 0));
  const ties = tiesOf(lists, post);
  ties.push({ neighbours: [...listed], weight: weights.link, holds: (other) => listed.has(other) });
  const candidates = new Set<Post>();
  // Posts are compared by file, since a text that is being typed is another object than the saved post.
  for (const { neighbours } of ties)
    for (const other of neighbours) if (other.file !== post.file) candidates.add(other);
  const scored: { other: Post; score: number; distance: number }[] = [];
  for (const other of candidates) {
    let score = 0;
    for (const { weight, holds } of ties) if (holds(other)) score += weight;
    scored.push({ other, score, distance: Math.abs(other.date - post.date) });
  }
  return scored
    .sort((a, b) => b.score - a.score || a.distance - b.distance || oldestFirst(a.other, b.other))
    .slice(0, mostRelated)
    .map(({ other }) => other);
}
