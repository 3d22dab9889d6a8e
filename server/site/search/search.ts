import { availableParallelism } from "node:os";
import { decodeHTML } from "entities";
import { jobLimit } from "../../base/job-limit.js";
import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import type { Post } from "../posts/post.js";
import { renderPost } from "../rendering/rendered-posts.js";
import type { Site } from "../site.js";
import { candidatesAmong } from "./candidates.js";
import { loadLanguage } from "./languages.js";
import { type Matcher, matcherFor } from "./matcher.js";
import type { Query } from "./query.js";
import { bestFirst, type Hit, hitIn, rarities } from "./ranking.js";
import { languageOf, tagsOf } from "./searched-text.js";

const limited = jobLimit("searches", Math.min(4, Math.ceil(availableParallelism() / 2)), 32);
const mostConfirmed = 20;

export interface Results {
  /** Best first. */
  readonly posts: Post[];
  /** One for each term, in the post's language. */
  readonly matchersOf: (post: Post) => readonly Matcher[];
}

const placesIn = memo((posts: readonly Post[]) => new Map(posts.map((post, place) => [post, place])));
const languagesOf = memo(
  (site: Site) => new Set(site.catalog.everything.map((post): string => languageOf(site, post))),
);

/**
 * Those of `posts` that match. `git grep` only narrows the field; every match is made on the site's own text, so the
 * results are the same without it. `isOnDisk` says whether the working tree is still this site.
 */
export async function search(
  site: Site,
  posts: readonly Post[],
  query: Query,
  isOnDisk: () => boolean,
): Promise<Results> {
  if (query.length === 0) return { posts: [], matchersOf: () => [] };
  const { ranked, matchersOf } = await limited(async () => {
    const byLanguage = new Map<string, Matcher[]>();
    for (const tag of languagesOf(site)) {
      const language = await loadLanguage(tag);
      byLanguage.set(
        tag,
        query.map((term) => matcherFor(term, language)),
      );
    }
    const matchersOf = (post: Post): Matcher[] => byLanguage.get(languageOf(site, post)) ?? [];
    const terms = query.map((_, at) => [...byLanguage.values()].flatMap((matchers) => matchers[at] ?? []));

    const hits: Hit[] = [];
    await forEachInSlices((await candidatesAmong(site, posts, terms, isOnDisk)) ?? posts, (post) => {
      const hit = hitIn(site, post, matchersOf(post));
      if (hit) hits.push(hit);
    });
    const weights = query.length > 1 && hits.length > 1 ? await rarities(site, posts, matchersOf) : [];
    return { ranked: bestFirst(hits, weights, placesIn(posts)), matchersOf };
  });
  // Rendering every hit would take too long. A few are all checked, which also covers what the quick reading gets wrong.
  const checked = ranked.length > mostConfirmed ? ranked.filter(({ isCertain }) => !isCertain) : ranked;
  const refuted = new Set<Hit>();
  // In batches, so that one search does not fill the pool's queue.
  for (let at = 0; at < checked.length; at += mostConfirmed) {
    await Promise.all(
      checked.slice(at, at + mostConfirmed).map(async (hit) => {
        if (!(await isOnPage(site, hit.post, matchersOf(hit.post)))) refuted.add(hit);
      }),
    );
  }
  return { posts: ranked.flatMap((hit) => (refuted.has(hit) ? [] : hit.post)), matchersOf };
}

/** Only the renderer knows all that a page leaves out, such as a footnote that nothing refers to. */
async function isOnPage(site: Site, post: Post, matchers: readonly Matcher[]): Promise<boolean> {
  const { text, html } = await renderPost(site, post);
  const page = `${post.title}\n${tagsOf(post)}\n${text}`.normalize();
  // In the page's text a word runs into its footnote's number, so it is also looked for with a space at every tag.
  const spaced = (): string => decodeHTML(html.replace(/<[^<>]*>/g, " ")).normalize();
  return matchers.every(({ hasRoot, next }) => hasRoot(page) && (next(page, 0) || next(spaced(), 0)));
}
