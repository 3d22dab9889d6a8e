import { slug } from "github-slugger";
import { withCodeMasked } from "../../../markdown/code-spans.js";

const headingLine = /^(#{1,6})[ \t]+(.*)/gm;
const listItem = /^\s*(?:[-*+]|\d+[.)])\s/;

/** What `![[Note#part]]` shows of a text: a heading with all under it, or the block marked `^id`. */
export const partOf = (text: string, part: string): string | undefined =>
  part.startsWith("^") ? blockOf(text, part) : sectionOf(text, part);

function sectionOf(text: string, heading: string): string | undefined {
  const letters = (words: string): string => slug(words).replaceAll("-", "");
  const headings = [...withCodeMasked(text, "drawn").matchAll(headingLine)].map(
    ({ 0: line, 1: marks = "", index }) => ({
      index,
      level: marks.length,
      words: letters(text.slice(index, index + line.length)),
    }),
  );
  const wanted = letters(heading);
  const first = headings.find(({ words }) => words === wanted);
  const next = first && headings.find(({ index, level }) => index > first.index && level <= first.level);
  return first && text.slice(first.index, next?.index);
}

function blockOf(text: string, id: string): string | undefined {
  const lines = text.split("\n");
  const prose = withCodeMasked(text, "drawn").split("\n");
  const last = prose.findIndex((line) => ` ${line.trimEnd().toLowerCase()}`.endsWith(` ${id.toLowerCase()}`));
  const marked = lines[last]?.trimEnd().slice(0, -id.length);
  if (marked === undefined) return undefined;
  if (listItem.test(marked)) return marked.trim();
  // An id on a line of its own marks the block above.
  const end = marked.trim() ? last : prose.findLastIndex((line, index) => index < last && line.trim() !== "");
  const isGap = (index: number): boolean => /^(\s*$|#{1,6} )/.test(prose[index] ?? "") && !isInFence(index);
  const isInFence = (index: number): boolean => [-1, 1].every((step) => /^x+$/.test(prose[index + step] ?? ""));
  const start = prose.findLastIndex((_, index) => index < end && isGap(index)) + 1;
  return [...lines.slice(start, last), marked].join("\n");
}
