import { escapeHtml } from "../../../markdown/html/escape.js";
import { type Match, type Matcher, strengths } from "./matcher.js";
import type { SearchedHead } from "./ranking.js";

/** A hit's title and a couple of lines of its text, as HTML with each match in `<mark>`. */
export function markHit(
  { title, description }: SearchedHead,
  text: string,
  matchers: readonly Matcher[],
): { snippet: string; markedTitle: string } {
  // Parts of longer words are marked only in a post that lacks the word itself.
  const finders = matchers.map((matcher): Finder => {
    const [whole] = matchesIn(`${title}\n${description}\n${text}`, matcher, strengths.form);
    return (within) => matchesIn(within, matcher, whole ? strengths.form : strengths.part);
  });
  const shown =
    [text, description].find((one) => finders.some((find) => !find(one).next().done)) ?? (text || description);
  return {
    snippet: marked(excerpt(shown, finders), finders).replaceAll("\n", " "),
    markedTitle: marked(title, finders),
  };
}

type Finder = (text: string) => Generator<Match, undefined>;

function* matchesIn(text: string, { next }: Matcher, leastStrength: number): Generator<Match, undefined> {
  for (let match = next(text, 0); match; match = next(text, match.end))
    if (match.strength >= leastStrength) yield match;
}

/** The text around the first match, cut between words. */
function excerpt(text: string, finders: readonly Finder[]): string {
  const starts = finders.flatMap((find) => find(text).next().value?.start ?? []);
  const hit = starts.length > 0 ? Math.min(...starts) : 0;
  const [start, end] = [Math.max(0, hit - 60), hit + 180];
  const lead = start > 0 ? `… ${text.slice(start, hit).replace(/^\S{0,20}\s/, "")}` : text.slice(0, hit);
  const rest = end < text.length ? `${text.slice(hit, end).replace(/\s\S{0,20}$/, "")} …` : text.slice(hit);
  return (lead + rest).replace(/\p{Cs}/gu, "");
}

function marked(text: string, finders: readonly Finder[]): string {
  const matches = finders.flatMap((find) => [...find(text)]);
  let html = "";
  let done = 0;
  for (const { start, end } of matches.sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (end <= done) continue;
    html += `${escapeHtml(text.slice(done, start))}<mark>${escapeHtml(text.slice(Math.max(start, done), end))}</mark>`;
    done = end;
  }
  return html + escapeHtml(text.slice(done));
}
