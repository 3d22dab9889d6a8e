import { detached } from "../../base/detached.js";
import { keyLine } from "./line-by-line.js";
import { canonicalKey } from "./values.js";

const knownKeys = new Set(
  `title author authors date pubdate publishdate updated lastmod lastmodified tags categories category
  description excerpt slug permalink aliases redirectfrom draft published ispublished unlisted`.split(/\s+/),
);

/** A header line's key may have spaces, as in `Reading time: 5`. */
export const headerLine = /^\s*([\p{L}\p{N}_][\p{L}\p{N}_. -]{0,40}?)\s*[:：](?!\/\/)\s*(.*)$/u;

export const isKnownKey = (key: string): boolean => knownKeys.has(canonicalKey(key));

function isKnownHeader(text: string): boolean {
  return isKnownKey(keyLine.exec(text)?.[1] ?? "") || /^(status:\s*draft\s*$|path:\s*\/)/i.test(text);
}

/**
 * The lines at the top that are `Key: value` metadata, or none if they are prose. They run at least to the last key
 * that donabe knows before the first blank line, so that an odd line cannot cut `Draft: true` off.
 */
export function findHeaderLines(lines: readonly string[]): string[] {
  if (!headerLine.test(lines[0] ?? "")) return [];
  const blank = lines.findIndex((text) => /^\s*(-{3,}\s*)?$/.test(text));
  const paragraph = blank < 0 ? lines : lines.slice(0, blank);
  const lastKnown = paragraph.findLastIndex(isKnownHeader);
  if (lastKnown < 0) return [];
  const isHeader = (text: string, index: number): boolean =>
    index <= lastKnown ||
    headerLine.test(text) ||
    /^\s/.test(text) ||
    (/^- /.test(text) && /:\s*$|^- /.test(lines[index - 1] ?? ""));
  const end = paragraph.findIndex((text, index) => !isHeader(text, index));
  return paragraph.slice(0, end < 0 ? undefined : end).map(detached);
}
