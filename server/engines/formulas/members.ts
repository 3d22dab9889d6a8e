// The methods of texts, lists and dates that a formula may use, and the names that it may take for granted.
import { posix } from "node:path";
import { DateTime } from "luxon";
import { eleventySlug, eleventySlugify } from "../liquid/slugs.js";
import { asNumber, asText, type Callable, dateOf, giveUp, recordOf, type Term } from "./terms.js";

const patternOf = (term: Term): string | RegExp => (term instanceof RegExp ? term : asText(term));
const endOf = (term: Term): number | undefined => (term === undefined ? term : asNumber(term));

const ofText = (text: string): Record<string, Term> => ({
  length: text.length,
  toString: () => text,
  trim: () => text.trim(),
  toLowerCase: () => text.toLowerCase(),
  normalize: (form) => text.normalize(asText(form ?? "NFC")),
  includes: (part) => text.includes(asText(part)),
  startsWith: (part) => text.startsWith(asText(part)),
  endsWith: (part) => text.endsWith(asText(part)),
  slice: (start, end) => text.slice(asNumber(start), endOf(end)),
  substring: (start, end) => text.substring(asNumber(start), endOf(end)),
  padStart: (length, filling) => text.padStart(Math.min(asNumber(length), 20), asText(filling ?? " ")),
  split: (gap) => text.split(patternOf(gap)),
  match: (pattern) => text.match(patternOf(pattern))?.slice() ?? null,
  replace: (pattern, other) => asText(text.replace(patternOf(pattern), asText(other))),
  replaceAll: (pattern, other) => asText(text.replaceAll(patternOf(pattern), asText(other))),
});

const testOf = (test: Term) => (item: Term) => (typeof test === "function" ? test(item) : giveUp());

const ofList = (list: Term[]): Record<string, Term> => ({
  length: list.length,
  includes: (item) => list.includes(item),
  at: (index) => list.at(asNumber(index)),
  pop: () => list.pop(),
  slice: (start, end) => list.slice(asNumber(start), endOf(end)),
  join: (gap) => list.map(asText).join(asText(gap ?? ",")),
  some: (test) => list.some(testOf(test)),
  filter: (test) => list.filter(testOf(test)),
  map: (change) => list.map(testOf(change)),
});

/** Those of JavaScript's dates and of Luxon's. */
function ofDate(date: DateTime): Record<string, Term> {
  const parts = Object.entries({ FullYear: date.year, Month: date.month - 1, Date: date.day });
  return {
    ...Object.fromEntries(parts.flatMap(([name, part]) => ["get", "getUTC"].map((get) => [get + name, () => part]))),
    getTime: () => date.toMillis(),
    valueOf: () => date.toMillis(),
    toISOString: () => date.toISO(),
    toISODate: () => date.toISODate(),
    toFormat: (format) => date.toFormat(asText(format), { locale: "en" }),
    year: date.year,
  };
}

function membersOf(owner: Term): Record<string, Term> {
  if (typeof owner === "string") return ofText(owner);
  if (Array.isArray(owner)) return ofList(owner);
  if (owner instanceof DateTime) return ofDate(owner);
  if (owner instanceof RegExp) return { test: (text: Term) => asText(text).search(owner) >= 0 };
  return typeof owner === "number" ? { toString: () => String(owner) } : {};
}

export function memberOf(owner: Term, key: string): Term {
  if (owner instanceof Map) return owner.get(key);
  if (Array.isArray(owner) && /^\d+$/.test(key)) return owner[Number(key)];
  const members = membersOf(owner);
  return Object.hasOwn(members, key) ? members[key] : giveUp();
}

/** The npm package of that name, whose `strict` option leaves only letters, digits and hyphens. */
const slugify: Callable = (text, options) => {
  if (!(options instanceof Map)) return eleventySlugify(asText(text));
  const remove = options.get("remove");
  const slug = eleventySlug(remove instanceof RegExp ? asText(text).replace(remove, "") : asText(text));
  return options.get("strict") ? slug.replace(/[^a-z\d-]/g, "").replace(/-+/g, "-") : slug;
};

/** That of a production build, in which no switch for showing drafts is set. Any other variable is unknown. */
class Environment extends Map<string, Term> {
  override get(name: string): Term {
    return this.has(name) || /DRAFT|PREVIEW/.test(name) ? super.get(name) : giveUp();
  }
}

export function globalsAt(now: DateTime): Map<string, Term> {
  const production = { NODE_ENV: "production", ELEVENTY_ENV: "production", CONTEXT: "production", MODE: "production" };
  const variables = Object.entries({ ...production, ELEVENTY_RUN_MODE: "build", PROD: true, DEV: false });
  const build = recordOf({ env: new Environment(variables) });
  return recordOf({
    undefined,
    process: build,
    "import.meta": build,
    this: recordOf({ slugify, slug: (text) => eleventySlug(asText(text)) }),
    slugify,
    String: asText,
    Boolean: (term) => Boolean(term),
    Array: recordOf({ isArray: (term) => Array.isArray(term) }),
    Date: recordOf({ now: () => now.toMillis() }),
    "new Date": (...terms) => (terms.length > 1 ? giveUp() : dateOf(terms.length === 0 ? now : terms[0])),
    DateTime: recordOf({ fromJSDate: dateOf, fromISO: dateOf }),
    path: recordOf({
      basename: (file, ending) => posix.basename(asText(file), asText(ending ?? "")),
      dirname: (file) => posix.dirname(asText(file)),
      extname: (file) => posix.extname(asText(file)),
    }),
  });
}
