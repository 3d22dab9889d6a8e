// The `permalink` that gives most posts the URLs that they had.

import countBy from "lodash/countBy.js";
import escapeRegExp from "lodash/escapeRegExp.js";
import { addUnder } from "../base/lists-by-key.js";
import type { Config } from "../content/config.js";
import { isValidSetting } from "../engines/engine-config.js";
import { pathFor } from "../site/posts/permalinks.js";
import type { Post } from "../site/posts/post.js";

/** An article with its old path. */
export interface PlacedPost {
  readonly post: Post;
  readonly path: string;
}

const pathBy = (pattern: string, post: Post, config: Config): string =>
  pathFor({ kind: "article", document: { ...post.source.document, permalink: undefined } }, post, post.date, {
    ...config,
    permalink: pattern,
  });

const date = ["year", "month", "day"];
/** What a URL may hold besides the part that names its post. */
const otherParts = [
  [],
  date,
  ...["categories", "category", "section", "meta.id", "title"].map((name) => [...date, name]),
];

/** The patterns by which this post alone would get its path. */
function patternsOf({ post, path }: PlacedPost, config: Config): string[] {
  const partOf = (name: string): string => pathBy(`/:${name}`, post, config).slice(1);
  const stated = Object.keys(post.source.document.meta).filter((key) => /^(?!title$)[\w-]*\w$/.test(key));
  return ["name", "slug", "title", ...stated.map((key) => `meta.${key}`)].flatMap((name) => {
    const value = partOf(name).replace(/\/$/, "");
    const at = value ? path.lastIndexOf(value) : -1;
    if (at < 1 || /[:?#]/.test(path)) return [];
    const filled = (text: string, names: readonly string[]): string =>
      names.reduce(
        (rest, one) =>
          partOf(one) ? rest.replace(new RegExp(`(?<=[/-])${escapeRegExp(partOf(one))}(?=[/.-]|$)`), `:${one}`) : rest,
        text,
      );
    return otherParts.map(
      (names) => `${filled(path.slice(0, at), names)}:${name}${filled(path.slice(at + value.length), names)}`,
    );
  });
}

interface Fit {
  readonly pattern: string;
  readonly count: number;
}

const fitsOf = (pattern: string, placed: readonly PlacedPost[], config: Config): number =>
  placed.filter(({ post, path }) => pathBy(pattern, post, config) === path).length;

const mostSamples = 200;

function bestPattern(placed: readonly PlacedPost[], config: Config): Fit | undefined {
  const samples = placed.filter((_, index) => index % Math.ceil(placed.length / mostSamples) === 0);
  const votes = countBy(samples.flatMap((one) => [...new Set(patternsOf(one, config))]));
  // Of two patterns that fit as many posts, the one with more date placeholders wins, as it will also fit the next
  // post.
  const dateParts = (pattern: string): number => pattern.match(/:(year|month|day)/g)?.length ?? 0;
  // A URL that is made from the title would change with it, so that must fit clearly more.
  const [best] = Object.entries(votes)
    .map(([pattern, count]) => [pattern, pattern.includes(":title") ? count * 0.8 : count] as const)
    .filter(([pattern]) => isValidSetting("permalink", pattern))
    .sort(([a, one], [b, other]) => other - one || dateParts(b) - dateParts(a));
  return best && { pattern: best[0], count: fitsOf(best[0], placed, config) };
}

/** Undefined if no pattern would put more posts in their places than are there already. */
export function permalinkFor(placed: readonly PlacedPost[], config: Config): Config["permalink"] | undefined {
  const main = bestPattern(placed, config);
  // A pattern that fits only one post of several has that post's own words in it, and is no general rule.
  if (!main || main.count < Math.min(2, placed.length)) return undefined;
  const sections = new Map<string, PlacedPost[]>();
  for (const one of placed) addUnder(sections, one.post.category.replace(/\/.*/s, ""), one);
  const others = [...sections].flatMap(([folder, own]) => {
    const best = folder && own.length > 1 ? bestPattern(own, config) : undefined;
    const gain = best ? best.count - fitsOf(main.pattern, own, config) : 0;
    return best && gain > 1 ? { folder, pattern: best.pattern, gain } : [];
  });
  const inPlace = placed.filter(({ post, path }) => post.path === path).length;
  if (others.reduce((sum, { gain }) => sum + gain, main.count) <= inPlace) return undefined;
  return others.length === 0
    ? main.pattern
    : Object.fromEntries([
        [config.articleDir, main.pattern],
        ...others.map(({ folder, pattern }) => [folder, pattern]),
      ]);
}
