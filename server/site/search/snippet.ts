import { escapeHtml } from "../../markdown/html/escape.js";
import { type Match, type Matcher, strengths } from "./matcher.js";

/** A hit's title and a couple of lines of its text, as HTML with each match in `<mark>`. */
export function markHit(
  title: string,
  text: string,
  matchers: readonly Matcher[],
): { snippet: string; markedTitle: string } {
  // Parts of longer words are marked only in a post that lacks the word itself.
  const finders = matchers.map((matcher) => {
    const least = firstMatch(`${title}\n${text}`, matcher, 0, strengths.form) ? strengths.form : strengths.part;
    return (within: string, from: number) => firstMatch(within, matcher, from, least);
  });
  return { snippet: marked(excerpt(text, finders), finders), markedTitle: marked(title, finders) };
}

type Finder = Matcher["next"];

function firstMatch(text: string, { next }: Matcher, from: number, leastStrength: number): Match | undefined {
  let match = next(text, from);
  while (match && match.strength < leastStrength) match = next(text, match.end);
  return match;
}

/** Around the first match, cut between words. */
function excerpt(text: string, finders: readonly Finder[]): string {
  const starts = finders.flatMap((next) => next(text, 0)?.start ?? []);
  const hit = starts.length > 0 ? Math.min(...starts) : 0;
  const [start, end] = [Math.max(0, hit - 60), hit + 180];
  const lead = start > 0 ? `… ${text.slice(start, hit).replace(/^\S{0,20} /, "")}` : text.slice(0, hit);
  const rest = end < text.length ? `${text.slice(hit, end).replace(/ \S{0,20}$/, "")} …` : text.slice(hit);
  return (lead + rest).replace(/\p{Cs}/gu, "");
}

function marked(text: string, finders: readonly Finder[]): string {
  const matches: Match[] = [];
  for (const next of finders) for (let match = next(text, 0); match; match = next(text, match.end)) matches.push(match);
  let html = "";
  let done = 0;
  for (const { start, end } of matches.sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (end <= done) continue;
    html += `${escapeHtml(text.slice(done, start))}<mark>${escapeHtml(text.slice(Math.max(start, done), end))}</mark>`;
    done = end;
  }
  return html + escapeHtml(text.slice(done));
}
