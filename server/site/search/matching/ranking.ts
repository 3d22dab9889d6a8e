import { type Matcher, strengths } from "./matcher.js";

/** What a search reads of a post besides its text. Each is composed, and on one line. */
export interface SearchedHead {
  readonly title: string;
  readonly tags: string;
  readonly description: string;
}

/** How well one term matches in each part of a post. */
export interface Scores {
  readonly title: number;
  readonly tags: number;
  readonly text: number;
}

export const mostRepeats = 4;

/** The best match counts in full, and each of a few more for a tenth. */
function scoreIn(text: string, { next }: Matcher, repeats: number): number {
  let [best, count] = [0, 0];
  for (let match = next(text, 0); match; match = next(text, match.end)) {
    best = Math.max(best, match.strength);
    if (++count > repeats && best === strengths.asTyped) break;
  }
  return best * (1 + Math.min(count - 1, repeats) / 10);
}

function scoresIn({ title, tags, description }: SearchedHead, text: string, matcher: Matcher): Scores {
  const scores = {
    title: scoreIn(title, matcher, 0),
    tags: scoreIn(tags, matcher, 0),
    text: scoreIn(description ? `${description}\n${text}` : text, matcher, mostRepeats),
  };
  if (bestOf(scores) < strengths.form) return scores;
  // In a post that has the word itself, a longer one in the title says nothing: "the" is not "Theatre".
  const ifWhole = (score: number): number => (score < strengths.form ? 0 : score);
  return { title: ifWhole(scores.title), tags: ifWhole(scores.tags), text: scores.text };
}

const bestOf = ({ title, tags, text }: Scores): number => Math.max(title, tags, text);

/** The scores of each term. Undefined unless each is in the head or in `text`. */
export function hitIn(head: SearchedHead, text: string, matchers: readonly Matcher[]): Scores[] | undefined {
  const terms: Scores[] = [];
  for (const matcher of matchers) {
    const scores = scoresIn(head, text, matcher);
    if (bestOf(scores) === 0) return undefined;
    terms.push(scores);
  }
  return terms;
}

/** A term's weight, which is greater the fewer posts have it. */
export const rarityOf = (having: number, posts: number): number => Math.log(1 + posts / (having + 0.5));

/** The scores of each post that was judged; undefined if it does not match. */
export type Hits<Post> = Map<Post, readonly Scores[] | undefined>;

/** Whole words come before parts of words; then the title decides, then the tags, the text and the order of `posts`. */
export function bestFirst<Post>(posts: readonly Post[], hits: Hits<Post>, weights: readonly number[]): Post[] {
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
