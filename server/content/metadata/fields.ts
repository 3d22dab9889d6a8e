import { type Fault, quoted, warningAt } from "../problem.js";
import { canonicalKey, type Entry, isList, isMapping, type Value } from "./values.js";

export interface Written {
  readonly text: string;
  readonly line: number;
}

/** The metadata that donabe itself understands. */
export interface Fields {
  readonly title: string | undefined;
  /** In order of preference; reading them takes the blog's time zone. */
  readonly dates: readonly Written[];
  readonly updates: readonly Written[];
  readonly author: string | undefined;
  readonly tags: readonly string[];
  readonly description: string | undefined;
  readonly slug: string | undefined;
  readonly permalink: Written | undefined;
  readonly aliases: readonly string[];
  readonly draft: boolean;
  readonly unlisted: boolean;
  readonly comments: boolean;
  readonly faults: readonly Fault[];
}

// Shared, since most posts leave most keys out.
const nothing: readonly never[] = [];

const commas = /[,，、]/;

export function readFields(entries: readonly Entry[]): Fields {
  const faults: Fault[] = [];
  const byKey = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = canonicalKey(entry.key);
    const earlier = byKey.get(key) ?? nothing;
    if (earlier.some((other) => other.key.toLowerCase() === entry.key.toLowerCase())) {
      faults.push(warningAt(entry.line, `${quoted(entry.key)} is given twice; remove one of them`));
    }
    byKey.set(key, earlier.length > 0 ? [entry, ...earlier.slice(0, 8)] : [entry]);
  }
  const under = (...keys: string[]): readonly Entry[] => {
    let found: readonly Entry[] = nothing;
    for (const key of keys) {
      const more = byKey.get(key);
      if (more) found = found === nothing ? more : found.concat(more);
    }
    return found;
  };
  const written = (...keys: string[]): readonly Written[] => {
    const found = under(...keys);
    if (found === nothing) return nothing;
    return found.map(({ value, line }) => ({ text: textOf(value), line })).filter(({ text }) => text !== "");
  };

  /** A value that is neither yes nor no counts as `safe`, the answer that publishes less. */
  const says = (safe: boolean, ...keys: string[]): boolean =>
    under(...keys).some(({ key, value, line }) => {
      const text = textOf(value);
      // Some engines keep the date of publication under `published`.
      if (text === "" || (!safe && /\d{4}/.test(text))) return false;
      const answer = yesOrNo(text);
      if (answer === undefined) {
        const meaning = `so ${key} was taken as ${safe}; write true or false`;
        faults.push(warningAt(line, `${quoted(text)} is neither true nor false, ${meaning}`));
      }
      return (answer ?? safe) === safe;
    });

  const tags: string[] = [];
  for (const { value } of under("tags", "categories", "category", "taxonomies.tags")) addItems(tags, value, commas);
  for (const { value } of under("taxonomies")) {
    if (isMapping(value)) for (const list of [value.tags, value.categories]) addItems(tags, list, commas);
  }
  const aliases: string[] = [];
  for (const { value } of under("aliases", "redirectfrom")) addItems(aliases, value, /,\s/);
  const dates = written("date", "pubdate", "publishdate");
  return {
    title: written("title")[0]?.text,
    dates: byKey.has("published")
      ? [...dates, ...written("published").filter(({ text }) => /\d{4}/.test(text))]
      : dates,
    updates: written("updated", "lastmod", "lastmodified"),
    author: written("author", "authors")[0]?.text,
    tags: tags.map((tag) => (/^#\p{L}/u.test(tag) ? tag.slice(1) : tag)),
    description: written("description", "excerpt")[0]?.text,
    slug: written("slug")[0]?.text,
    // `url` is Hugo's name for it; elsewhere it holds the other site that a link post points to.
    permalink: written("permalink", "path")[0] ?? written("url").find(({ text }) => text.startsWith("/")),
    aliases,
    draft:
      says(true, "draft") ||
      says(false, "published", "ispublished") ||
      written("status").some(({ text }) => text.toLowerCase() === "draft"),
    unlisted: says(true, "unlisted"),
    comments: !under("comments").some(({ value }) => yesOrNo(textOf(value)) === false),
    faults,
  };
}

function yesOrNo(text: string): boolean | undefined {
  if (/^(true|yes|y|on|1)$/i.test(text)) return true;
  return /^(false|no|n|off|0)$/i.test(text) ? false : undefined;
}

function textOf(value: Value | undefined): string {
  if (isList(value)) return value.map(textOf).filter(Boolean).join(", ");
  if (isMapping(value)) return textOf(value.name);
  const text = String(value ?? "");
  if (/^[ -~]*$/.test(text)) return text.trim();
  // A lone surrogate, which a YAML escape can make, cannot be put in a URL.
  return text
    .replace(/[\s\p{Cc}]+/gu, (gap) => (/[\p{Cc}\u2028\u2029]/u.test(gap) ? " " : gap))
    .replace(/\p{Cs}/gu, "\ufffd")
    .trim()
    .normalize();
}

/** An item of a list is taken whole; only a lone text is split. */
function addItems(items: string[], value: Value | undefined, separator?: RegExp): void {
  if (isList(value)) for (const item of value) addItems(items, item);
  else
    for (const item of separator ? textOf(value).split(separator) : [textOf(value)])
      if (item.trim()) items.push(item.trim());
}
