import { forEachInSlices } from "../../base/time-slices.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";
import { type Matcher, strengths } from "./matcher.js";
import { longestRoughText, sourceOf, sureTextFor, tagsOf } from "./searched-text.js";

/** How well one term matches in each part of a post. */
interface Scores {
  readonly title: number;
  readonly tags: number;
  readonly text: number;
}

const mostRepeats = 4;
const sampleSize = 200;

/** The best match counts in full, and each of a few more for a tenth. */
function scoreIn(text: string, { next }: Matcher, repeats: number): number {
  let [best, count] = [0, 0];
  for (let match = next(text, 0); match; match = next(text, match.end)) {
    best = Math.max(best, match.strength);
    if (++count > repeats && best === strengths.asTyped) break;
  }
  return best * (1 + Math.min(count - 1, repeats) / 10);
}

function scoresIn(post: Post, text: string, matcher: Matcher): Scores {
  const scores = {
    title: scoreIn(post.title.normalize(), matcher, 0),
    tags: scoreIn(tagsOf(post), matcher, 0),
    text: scoreIn(text, matcher, mostRepeats),
  };
  if (bestOf(scores) < strengths.form) return scores;
  // In a post that has the word itself, a longer one in the title says nothing: "the" is not "Theatre".
  const ifWhole = (score: number): number => (score < strengths.form ? 0 : score);
  return { title: ifWhole(scores.title), tags: ifWhole(scores.tags), text: scores.text };
}

const bestOf = ({ title, tags, text }: Scores): number => Math.max(title, tags, text);

/** The scores of each term. Undefined unless each is in the title, the tags or `text`. */
export function hitIn(post: Post, text: string, matchers: readonly Matcher[]): Scores[] | undefined {
  const terms: Scores[] = [];
  for (const matcher of matchers) {
    const scores = scoresIn(post, text, matcher);
    if (bestOf(scores) === 0) return undefined;
    terms.push(scores);
  }
  return terms;
}

/** The same for a text of any length. Requests get through between its terms. */
export async function hitInSlices(
  post: Post,
  text: string,
  matchers: readonly Matcher[],
): Promise<Scores[] | undefined> {
  let terms: Scores[] | undefined = [];
  await forEachInSlices(matchers, (matcher) => {
    const hit = terms && hitIn(post, text, [matcher]);
    terms = hit && terms?.concat(hit);
  });
  return terms;
}

/** A weight for each term, greater the fewer posts have it. Grep names only those with all terms, so a sample is read. */
export async function rarities(
  site: Site,
  posts: readonly Post[],
  matchersOf: (post: Post) => readonly Matcher[],
): Promise<number[]> {
  const step = Math.ceil(posts.length / sampleSize);
  const sample = posts.filter((_, place) => place % step === 0);
  const counts: number[] = [];
  await forEachInSlices(sample, async (post) => {
    const text = sureTextFor((await sourceOf(site, post)).slice(0, longestRoughText), matchersOf(post));
    for (const [term, matcher] of matchersOf(post).entries())
      counts[term] = (counts[term] ?? 0) + Math.sign(bestOf(scoresIn(post, text, matcher)));
  });
  return counts.map((count) => Math.log(1 + sample.length / (count + 0.5)));
}

/** The scores of each post that was judged; undefined if it does not match. */
export type Hits = Map<Post, readonly Scores[] | undefined>;

/** Whole words come before parts of words; then the title decides, then the tags, the text and the order of `posts`. */
export function bestFirst(posts: readonly Post[], hits: Hits, weights: readonly number[]): Post[] {
  return posts
    .filter((post) => hits.get(post))
    .map((post) => {
      const terms = hits.get(post) ?? [];
      const sum = (part: keyof Scores): number =>
        terms.reduce((total, scores, term) => total + scores[part] * (weights[term] ?? 1), 0);
      const parts = terms.filter((scores) => bestOf(scores) < strengths.form).length;
      return { post, parts, title: sum("title"), tags: sum("tags"), text: sum("text") };
    })
    .sort((a, b) => a.parts - b.parts || b.title - a.title || b.tags - a.tags || b.text - a.text)
    .map(({ post }) => post);
}
