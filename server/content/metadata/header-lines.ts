import { detached } from "../../base/detached.js";
import { readAudience } from "./audience.js";
import { keyLine } from "./line-by-line.js";
import { canonicalKey } from "./values.js";

const knownKeys = new Set(
  `title author authors date pubdate publishdate updated lastmod lastmodified tags categories category
  description excerpt slug permalink aliases redirectfrom draft published ispublished unlisted`.split(/\s+/),
);

/** A header line's key may have spaces, as in `Reading time: 5`. */
export const headerLine = /^\s*([\p{L}\p{N}_][\p{L}\p{N}_. -]{0,40}?)\s*[:：](?!\/\/)\s*(.*)$/u;

/** Whether a key and its value are metadata for sure: `Private: true` is, and `Private: a novel` starts a post. */
export function isKnownEntry(key: string, value: string): boolean {
  if (knownKeys.has(canonicalKey(key))) return true;
  const { draft, unlisted, faults } = readAudience([{ key, value, line: 1 }]);
  return (
    ((draft || unlisted) && faults.length === 0) || /^history (false|no|\d{4}-\d\d-\d\d.*)$/i.test(`${key} ${value}`)
  );
}

function isKnownHeader(text: string): boolean {
  const [, key = "", value = ""] = keyLine.exec(text) ?? [];
  return isKnownEntry(key, value.trim()) || /^path:\s*\//i.test(text);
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
  const spaced = blank < 0 ? undefined : yamlAcrossBlankLines(lines, blank);
  if (spaced) return spaced.map(detached);
  const isHeader = (text: string, index: number): boolean =>
    index <= lastKnown ||
    headerLine.test(text) ||
    /^\s/.test(text) ||
    (/^- /.test(text) && /:\s*$|^- /.test(lines[index - 1] ?? ""));
  const end = paragraph.findIndex((text, index) => !isHeader(text, index));
  return paragraph.slice(0, end < 0 ? undefined : end).map(detached);
}

/** Front matter that has only its closing `---` may hold blank lines, if it is all YAML and known keys follow them. */
function yamlAcrossBlankLines(lines: readonly string[], blank: number): string[] | undefined {
  const end = lines.findIndex((text) => !(keyLine.test(text) || /^(\s|- |#|$)/.test(text)));
  const isClosed = /^-{3,}\s*$/.test(lines[end] ?? "");
  const goesOn = lines.slice(blank, end).some((text) => /^[a-z]/.test(text) && isKnownHeader(text));
  return isClosed && goesOn ? lines.slice(0, end) : undefined;
}

/**
 * Header lines in which the rest of a wrapped value is indented. A line that was indented by four spaces belongs to
 * the value above even if it looks like a key or a list, so it is moved there, unless it is metadata for sure.
 */
export function unwrapped(header: readonly string[]): string[] {
  const lines: string[] = [];
  let open: number | undefined;
  for (const text of header) {
    if (open !== undefined && /^( {4}|\t)/.test(text) && !isKnownHeader(text)) {
      lines[open] += ` ${text.trim()}`;
      lines.push("");
      continue;
    }
    const value = headerLine.exec(text)?.[2];
    open = value && /^\S/.test(text) && !/^[|>][+-]?\s*$/.test(value) ? lines.length : undefined;
    lines.push(value !== undefined || /^(- |#)/.test(text) ? text : ` ${text}`);
  }
  return lines;
}
