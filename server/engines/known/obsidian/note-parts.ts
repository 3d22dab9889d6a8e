import { slug } from "github-slugger";
import { codeSpans, withCodeMasked, withSpansMasked } from "../../../markdown/code-spans.js";
import { matchesIn } from "../../syntax/spans.js";

const headingLine = /^(#{1,6})[ \t]+(.*)/gm;
const listItem = /^\s*(?:[-*+]|\d+[.)])\s/;

/** What `![[Note#part]]` shows of a text: a heading with all under it, or the block marked `^id`. */
export const partOf = (text: string, part: string): string | undefined =>
  part.startsWith("^") ? blockOf(text, part) : sectionOf(text, part);

function sectionOf(text: string, heading: string): string | undefined {
  const letters = (words: string): string => slug(words).replaceAll("-", "");
  const headings = matchesIn(withCodeMasked(text, "drawn"), headingLine);
  const levelOf = ({ match: [, marks = ""] }: (typeof headings)[number]): number => marks.length;
  const first = headings.find(({ start, end }) => letters(text.slice(start, end)) === letters(heading));
  const next = first && headings.find((one) => one.start > first.start && levelOf(one) <= levelOf(first));
  return first && text.slice(first.start, next?.start);
}

function blockOf(text: string, id: string): string | undefined {
  const code = codeSpans(text, "drawn");
  const lines = matchesIn(withSpansMasked(text, code), /^.*/gm);
  const marked = lines.find(({ match }) => ` ${match[0].trimEnd().toLowerCase()}`.endsWith(` ${id.toLowerCase()}`));
  if (!marked) return undefined;
  const last = text.slice(marked.start, marked.end).trimEnd().slice(0, -id.length);
  if (listItem.test(last)) return last.trim();
  // An id on a line of its own marks the block above.
  const end = last.trim() ? marked.start : text.slice(0, marked.start).trimEnd().length;
  const isCode = (offset: number): boolean => code.some(([from, to]) => from <= offset && offset < to);
  const gap = lines.findLast((line) => line.end < end && /^(\s*$|#{1,6} )/.test(line.match[0]) && !isCode(line.start));
  return text.slice(gap ? gap.end + 1 : 0, marked.start) + last;
}
