// The ids that other parsers give headings and footnotes. Links from elsewhere still point at them.
import { toAscii } from "../base/ascii.js";
import type { Dialect } from "./dialect.js";
import { escapeHtml } from "./html/escape.js";

type Parser = Dialect["parser"];

/** `text` is the heading as it reads, and `typed` its markdown. */
type SlugRule = (text: string, typed: string) => string;

const withoutAccents = (text: string): string =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize();
const hyphenated = (text: string, separators: RegExp): string => text.replace(separators, "-").replace(/^-|-$/g, "");

const without = (text: string, unwanted: RegExp): string => text.toLowerCase().replace(unwanted, "");
const hugoSlug = (text: string): string => without(text, /[^\p{L}\p{Nd}_ -]/gu).replaceAll(" ", "-") || "heading";

const slugRules: Partial<Record<Parser, readonly SlugRule[]>> = {
  kramdown: [(text) => without(text, /[^\p{Alphabetic}\p{M}\p{Nd}\p{Pc} -]/gu).replaceAll(" ", "-")],
  // Older versions of Hugo take a link's address into the id.
  goldmark: [(_text, typed) => hugoSlug(typed), (_text, typed) => hugoSlug(typed.replace(/\]\([^()]*\)/g, ""))],
  pulldown: [(text) => hyphenated(toAscii(text).toLowerCase(), /[^a-z\d]+/g)],
  // Hexo's, then markdown-it-anchor's. Astro and Docusaurus make GitHub's ids.
  "markdown-it": [
    (text) => hyphenated(withoutAccents(text), /[\s!-/:-@[-`{-~]+/g),
    (text) => text.toLowerCase().replace(/\s+/g, "-"),
  ],
  "python-markdown": [
    (text) =>
      without(text.normalize("NFKD"), /[^\w -]/g)
        .trim()
        .replace(/[ -]+/g, "-"),
  ],
};

/** To be called for each heading of one text, in order. */
export function oldHeadingIds(parser: Parser): (text: string, typed: string) => string[] {
  const counted = (slugRules[parser] ?? []).map((slugOf) => ({ slugOf, counts: new Map<string, number>() }));
  // Python-Markdown numbers a repeat in its own way, and counts even the first empty id as one.
  const isPython = parser === "python-markdown";
  return (text, typed) =>
    counted.map(({ slugOf, counts }) => {
      const slug = slugOf(text, typed);
      const n = counts.get(slug) ?? (slug === "" && isPython ? 1 : 0);
      counts.set(slug, n + 1);
      return n === 0 ? slug : `${slug}${isPython ? "_" : "-"}${n}`;
    });
}

/** The ids of a note, and of its mark after `earlier` others. */
export function oldFootnoteIds(
  parser: Parser,
  { label, number }: { readonly label: string; readonly number: number },
  earlier = 0,
): { note: string[]; mark: string[] } {
  const ifRepeated = (part: string | number): string => (earlier > 0 ? String(part) : "");
  const remark = {
    note: `user-content-fn-${label.toLowerCase()}`,
    mark: `user-content-fnref-${label.toLowerCase()}${ifRepeated(`-${earlier + 1}`)}`,
  };
  const ids: Record<Parser, { note: string[]; mark: string[] }> = {
    github: { note: [], mark: [] },
    kramdown: { note: [`fn:${label}`], mark: [`fnref:${label}${ifRepeated(`:${earlier}`)}`] },
    goldmark: { note: [`fn:${number}`], mark: [`fnref${ifRepeated(earlier)}:${number}`] },
    "python-markdown": { note: [`fn:${label}`], mark: [`fnref${ifRepeated(earlier + 1)}:${label}`] },
    pulldown: { note: [label, `fn-${label}`], mark: [`fr-${label}-${earlier + 1}`] },
    "markdown-it": {
      note: [`fn${number}`, remark.note],
      mark: [`fnref${number}${ifRepeated(`:${earlier}`)}`, remark.mark],
    },
    obsidian: { note: [remark.note], mark: [remark.mark] },
  };
  return ids[parser];
}

/** An empty element for each id that is not yet in `taken`. The ids are added to `taken`. */
export function anchorsFor(ids: readonly string[], taken: Set<string>): string {
  let html = "";
  for (const id of ids) {
    if (id && !taken.has(id)) html += `<span id="${escapeHtml(id)}"></span>`;
    taken.add(id);
  }
  return html;
}
