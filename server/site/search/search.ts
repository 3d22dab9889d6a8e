import { availableParallelism } from "node:os";
import { batchesOf } from "../../base/batches.js";
import { jobLimit } from "../../base/job-limit.js";
import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { languageOf } from "../editions.js";
import type { Post } from "../posts/post.js";
import { renderPost } from "../rendering/rendered-posts.js";
import type { Site } from "../site.js";
import { candidatesAmong } from "./candidates.js";
import { type Matcher, matcherFor } from "./matching/matcher.js";
import type { Query } from "./matching/query.js";
import { bestFirst, type Hits, hitIn, rarityOf, type Scores } from "./matching/ranking.js";
import { possiblyShown, withoutLinkAddresses } from "./rough-text.js";
import { hasClue, headOf, longestRoughText, sourceOf, sureTextFor, withUnwrittenText } from "./searched-text.js";
import { searchLanguageOf } from "./stemmers.js";

const limited = jobLimit("searches", Math.min(4, Math.ceil(availableParallelism() / 2)), 32);
/** As many posts are rendered at a time, so that one search does not fill the pool's queue. */
const batchSize = 20;
const sampleSize = 200;

interface Results {
  /** Best first. */
  readonly posts: Post[];
  /** One for each term, in the post's language. */
  readonly matchersOf: (post: Post) => readonly Matcher[];
}

const languagesOf = memo(
  (site: Site) => new Set(site.catalog.everything.map((post): string => languageOf(site, post))),
);

/**
 * Those of `posts` that match. `git grep` only narrows the field of articles; every match is made on the site's own text, so the
 * results are the same without it. `isOnDisk` says whether the working tree is still this site.
 */
export async function search(
  site: Site,
  posts: readonly Post[],
  query: Query,
  isOnDisk: () => boolean,
): Promise<Results> {
  if (query.length === 0 || posts.length === 0) return { posts: [], matchersOf: () => [] };
  const byLanguage = new Map<string, Matcher[]>();
  const matchersOf = (post: Post): Matcher[] => byLanguage.get(languageOf(site, post)) ?? [];
  const hits: Hits<Post> = new Map();
  const doubtful = await withUnwrittenText(posts, query);
  const weights = await limited(async () => {
    for (const tag of languagesOf(site)) {
      const language = await searchLanguageOf(tag);
      const matchers = query.map((term) => matcherFor(term, language));
      byLanguage.set(tag, matchers);
    }
    const terms = query.map((_, at) => [...byLanguage.values()].flatMap((matchers) => matchers[at] ?? []));
    const candidates = posts[0]?.kind === "article" ? await candidatesAmong(site, posts, terms, isOnDisk) : undefined;
    await forEachInSlices(candidates ?? posts, async (post) => {
      const [markdown, matchers] = [await sourceOf(site, post), matchersOf(post)];
      if (markdown.length > longestRoughText || doubtful.has(post)) return void doubtful.add(post);
      const hit = hitIn(headOf(post), sureTextFor(markdown, matchers), matchers);
      if (hit) hits.set(post, hit);
      else if (mayMatch(post, markdown, matchers)) doubtful.add(post);
    });
    return query.length > 1 && hits.size + doubtful.size > 1 ? rarities(site, posts, matchersOf) : [];
  });

  // A page of hits is rendered anyway, so a few are all judged by their pages.
  const unsettled = hits.size <= batchSize ? [...hits.keys(), ...doubtful] : [...doubtful];
  const judgeByPage = async (post: Post): Promise<unknown> =>
    hits.set(post, await hitInSlices(post, (await renderPost(site, post)).text.normalize(), matchersOf(post)));
  for (const batch of batchesOf(unsettled, batchSize)) await Promise.all(batch.map(judgeByPage));
  return { posts: bestFirst(posts, hits, weights), matchersOf };
}

/** Each test costs more than the one before it. */
function mayMatch(post: Post, markdown: string, matchers: readonly Matcher[]): boolean {
  const matches = (text: string): boolean => hitIn(headOf(post), possiblyShown(text), matchers) !== undefined;
  return hasClue(markdown, matchers) && matches(markdown) && matches(withoutLinkAddresses(markdown));
}

/** Requests get through between the terms, since the text may be long. */
async function hitInSlices(post: Post, text: string, matchers: readonly Matcher[]): Promise<Scores[] | undefined> {
  let terms: Scores[] | undefined = [];
  await forEachInSlices(matchers, (matcher) => {
    const hit = terms && hitIn(headOf(post), text, [matcher]);
    terms = hit && terms?.concat(hit);
  });
  return terms;
}

/** The weight of each term. Grep names only the posts with all terms, so a sample is read. */
async function rarities(site: Site, posts: readonly Post[], matchersOf: Results["matchersOf"]): Promise<number[]> {
  const step = Math.ceil(posts.length / sampleSize);
  const sample = posts.filter((_, place) => place % step === 0);
  const counts: number[] = [];
  await forEachInSlices(sample, async (post) => {
    const text = sureTextFor((await sourceOf(site, post)).slice(0, longestRoughText), matchersOf(post));
    for (const [term, matcher] of matchersOf(post).entries())
      counts[term] = (counts[term] ?? 0) + (hitIn(headOf(post), text, [matcher]) ? 1 : 0);
  });
  return counts.map((count) => rarityOf(count, sample.length));
}
