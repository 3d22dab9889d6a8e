// The ids that other parsers give headings and footnotes. Links from elsewhere still point at them.
import { toAscii } from "../base/ascii.js";
import type { Dialect } from "./dialect.js";
import { escapeHtml } from "./html/escape.js";

type Parser = Dialect["parser"];

interface Scheme {
  /** `text` is the heading as it reads, and `typed` its markdown. */
  slug(text: string, typed: string): string;
  /** The id of the nth repeat. By default it ends in `-n`. */
  repeat?(slug: string, n: number): string;
}

const withoutAccents = (text: string): string =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize();
const hyphenated = (text: string, separators: RegExp): string => text.replace(separators, "-").replace(/^-|-$/g, "");

const hugoSlug = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{Nd}_ -]/gu, "")
    .replaceAll(" ", "-") || "heading";

const schemes: Partial<Record<Parser, readonly Scheme[]>> = {
  kramdown: [
    {
      slug: (text) =>
        text
          .toLowerCase()
          .replace(/[^\p{Alphabetic}\p{M}\p{Nd}\p{Pc} -]/gu, "")
          .replaceAll(" ", "-"),
    },
  ],
  // Older versions of Hugo take a link's address into the id.
  goldmark: [
    { slug: (_text, typed) => hugoSlug(typed) },
    { slug: (_text, typed) => hugoSlug(typed.replace(/\]\([^()]*\)/g, "")) },
  ],
  pulldown: [{ slug: (text) => hyphenated(toAscii(text).toLowerCase(), /[^a-z\d]+/g) }],
  // Hexo's, then markdown-it-anchor's. Astro and Docusaurus make GitHub's ids.
  "markdown-it": [
    { slug: (text) => hyphenated(withoutAccents(text), /[\s!-/:-@[-`{-~]+/g) },
    { slug: (text) => text.toLowerCase().replace(/\s+/g, "-") },
  ],
  "python-markdown": [
    {
      slug: (text) =>
        text
          .normalize("NFKD")
          .replace(/[^\w -]/g, "")
          .trim()
          .toLowerCase()
          .replace(/[ -]+/g, "-"),
      repeat: (slug, n) => `${slug}_${n}`,
    },
  ],
};

/** To be called for each heading of one text, in order. */
export function oldHeadingIds(parser: Parser): (text: string, typed: string) => string[] {
  const counted = (schemes[parser] ?? []).map((scheme) => ({ scheme, counts: new Map<string, number>() }));
  return (text, typed) =>
    counted.map(({ scheme, counts }) => {
      const slug = scheme.slug(text, typed);
      // Python-Markdown counts even the first empty id as a repeat.
      const n = counts.get(slug) ?? (slug === "" && parser === "python-markdown" ? 1 : 0);
      counts.set(slug, n + 1);
      return n === 0 ? slug : (scheme.repeat?.(slug, n) ?? `${slug}-${n}`);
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
  switch (parser) {
    case "kramdown":
      return { note: [`fn:${label}`], mark: [`fnref:${label}${ifRepeated(`:${earlier}`)}`] };
    case "goldmark":
      return { note: [`fn:${number}`], mark: [`fnref${ifRepeated(earlier)}:${number}`] };
    case "python-markdown":
      return { note: [`fn:${label}`], mark: [`fnref${ifRepeated(earlier + 1)}:${label}`] };
    case "pulldown":
      return { note: [label, `fn-${label}`], mark: [`fr-${label}-${earlier + 1}`] };
    case "markdown-it":
      return { note: [`fn${number}`, remark.note], mark: [`fnref${number}${ifRepeated(`:${earlier}`)}`, remark.mark] };
    case "obsidian":
      return { note: [remark.note], mark: [remark.mark] };
    default:
      return { note: [], mark: [] };
  }
}

/** An empty element for each id that is not yet `taken`, which it then is. */
export function anchorsFor(ids: readonly string[], taken: Set<string>): string {
  let html = "";
  for (const id of ids) {
    if (id && !taken.has(id)) html += `<span id="${escapeHtml(id)}"></span>`;
    taken.add(id);
  }
  return html;
}
