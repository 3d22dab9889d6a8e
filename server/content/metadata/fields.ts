import { decodeHTMLStrict } from "entities/decode";
import { orUndefined } from "../../base/errors.js";
import { type Fault, quoted, warningAt } from "../problem.js";
import { type Audience, misspeltMark, readAudience } from "./audience.js";
import { misspeltIn } from "./misspelt-keys.js";
import { itemsOf, textOf, yesOrNo } from "./text-of.js";
import { canonicalKey, isMapping, type MetadataEntry, type Value } from "./values.js";

export interface WrittenText {
  readonly text: string;
  readonly line: number;
  /** In its canonical form; left out for a text that is not from the metadata. */
  readonly key?: string;
}

/** The metadata that donabe itself understands. */
export interface Fields extends Audience {
  readonly title: string | undefined;
  /** In order of preference; reading them takes the blog's time zone. */
  readonly dates: readonly WrittenText[];
  readonly updates: readonly WrittenText[];
  /** The author as one text, which may name several people. */
  readonly author: string | undefined;
  readonly authors: readonly string[];
  readonly series: SeriesFields | undefined;
  readonly tags: readonly string[];
  readonly description: string | undefined;
  readonly slug: string | undefined;
  readonly permalink: WrittenText | undefined;
  readonly aliases: readonly string[];
  readonly comments: boolean;
  /** A valid language tag. */
  readonly lang: string | undefined;
  /** `true`, `false` or a date, if it is written properly. */
  readonly history: WrittenText | undefined;
  /** The date from which it is no longer public. */
  readonly expires: WrittenText | undefined;
}

export const commas = /[,，、]/;

const dateKeys = [
  "date",
  "pubdate",
  "publishdate",
  "published",
  "pubdatetime",
  "publishedat",
  "publisheddate",
  "datepublished",
  "created",
  "createdat",
  "datecreated",
];
const updateKeys = [
  "updated",
  "lastmod",
  "lastmodified",
  "lastmodifiedat",
  "updateddate",
  "updatedat",
  "moddatetime",
  "modified",
  "datemodified",
  "lastupdated",
];

const expiryKeys = ["expirydate", "unpublishdate"];

/** Exports from other tools spell punctuation as entities. */
const decoded = (text: string | undefined): string | undefined =>
  text?.includes("&") ? textOf(decodeHTMLStrict(text)) : text;

/** Only `authors` is split, since one name can have a comma in it. */
function authorsIn({ key, value }: MetadataEntry): string[] {
  const separator = textOf(value).includes(";") ? /;/ : commas;
  return itemsOf(value, canonicalKey(key) === "author" ? undefined : separator).map((name) => decoded(name) ?? name);
}

const noEntries: readonly MetadataEntry[] = [];
const noTexts: readonly WrittenText[] = [];

const asWritten = ({ key, value, line }: MetadataEntry): WrittenText => ({
  text: textOf(value),
  line,
  key: canonicalKey(key),
});

export function readFields(entries: readonly MetadataEntry[]): Fields {
  const faults: Fault[] = [];
  const byKey = new Map<string, MetadataEntry[]>();
  for (const entry of entries) {
    const key = canonicalKey(entry.key);
    const earlier = byKey.get(key) ?? [];
    if (earlier.some((other) => other.key.toLowerCase() === entry.key.toLowerCase())) {
      faults.push(warningAt(entry.line, `${quoted(entry.key)} is given twice; remove one of them`));
    }
    byKey.set(key, [entry, ...earlier.slice(0, 8)]);
  }
  const misspelt = misspeltIn(entries);
  for (const entry of misspelt) {
    const [key, text] = [canonicalKey(entry.meant), textOf(entry.value)];
    // `history` and the expiry keys hide a post's versions or end the post, so they are obeyed even when misspelt.
    const isFollowed =
      (key === "history" && yesOrNo(text) === false) ||
      ((key === "history" || expiryKeys.includes(key)) && /^\d{4}-\d\d-\d\d/.test(text));
    if (isFollowed) byKey.set(key, [entry]);
    const message = isFollowed
      ? `was taken as ${entry.meant}; correct its spelling`
      : `is only passed on to the theme; did you mean ${entry.meant}?`;
    if (!misspeltMark(entry)) faults.push(warningAt(entry.line, `${quoted(entry.key)} ${message}`));
  }
  // A post has few of the many keys that are asked for, and a large blog starts sooner if those that it lacks cost nothing.
  const under = (...keys: string[]): readonly MetadataEntry[] => {
    let found = noEntries;
    for (const key of keys) if (byKey.has(key)) found = found.concat(byKey.get(key) ?? []);
    return found;
  };
  const written = (...keys: string[]): readonly WrittenText[] => {
    const found = under(...keys);
    return found.length === 0 ? noTexts : found.map(asWritten).filter(({ text }) => text !== "");
  };

  const tagLists = [
    ...under("tags", "tag", "categories", "category", "taxonomies.tags").map(({ value }) => value),
    ...under("taxonomies").flatMap(({ value }) => (isMapping(value) ? [value.tags, value.categories] : [])),
  ];
  const dates = under(...dateKeys).flatMap(({ key, value, line }): WrittenText | [] => {
    // MkDocs nests the date under `created`. Any other mapping is kept as JSON, so that it is reported as no date and
    // searched for a year that is yet to come.
    const text = isMapping(value) ? textOf(value.created) || JSON.stringify(value) : textOf(value);
    const isFlag = canonicalKey(key) === "published" && !/\d{4}/.test(text);
    return text === "" || isFlag ? [] : { text, line, key: isMapping(value) ? "created" : canonicalKey(key) };
  });
  const [history] = under("history").filter(({ value }) => value !== null);
  const { faults: doubts, ...audience } = readAudience(entries, misspelt);
  return {
    title: decoded(written("title")[0]?.text),
    dates,
    updates: written(...updateKeys),
    author: decoded(written("author", "authors")[0]?.text),
    authors: under("author", "authors").flatMap(authorsIn),
    series: readSeries(under(...seriesKeys), under(...seriesOrderKeys)),
    tags: tagLists.flatMap((list) => itemsOf(list, commas)).map((tag) => (/^#\p{L}/u.test(tag) ? tag.slice(1) : tag)),
    description: decoded(
      // A `summary` of true or false only switches a theme's summary on or off, so it is no description.
      written("description", "excerpt", "summary").find(
        ({ key, text }) => key !== "summary" || yesOrNo(text) === undefined,
      )?.text,
    ),
    slug: written("slug")[0]?.text,
    // `url` is Hugo's name for it; elsewhere it holds the other site that a link post points to.
    permalink:
      written("permalink", "path").find(({ text }) => !/^false$/i.test(text)) ??
      written("url").find(({ text }) => text.startsWith("/")),
    aliases: under("aliases", "redirectfrom").flatMap(({ value }) => itemsOf(value, /,\s/)),
    ...audience,
    comments: !under("comments").some(({ value }) => yesOrNo(textOf(value)) === false),
    lang: asLanguage(written("lang")[0]?.text),
    history: history && { text: textOf(history.value) || JSON.stringify(history.value), line: history.line },
    // Hugo writes the year 1 for no date.
    expires: written(...expiryKeys).find(({ text }) => yesOrNo(text) !== false && !/^(never$|none$|0001-)/i.test(text)),
    faults: faults.concat(doubts),
  };
}

export function asLanguage(text: string | undefined): string | undefined {
  // A word such as `python` or `French` is a well-formed language tag too, so the first part must be 2 or 3 letters.
  if (!text || !/^[a-z]{2,3}([-_]|$)/i.test(text)) return undefined;
  return orUndefined(() => Intl.getCanonicalLocales(text.replaceAll("_", "-"))[0]);
}

interface SeriesFields {
  readonly names: readonly string[];
  readonly order: number | undefined;
}

/** The keys that may hold a post's series. Hugo, Zola and their themes nest it in the last three. */
const seriesKeys = ["series", "taxonomies.series", "taxonomies", "params", "extra"];
const seriesOrderKeys = ["seriesorder", "seriesweight", "seriesindex", "seriespart"];

function asNumber(value: Value | undefined): number | undefined {
  const number = Number.parseFloat(textOf(value));
  return Number.isFinite(number) ? number : undefined;
}

function readSeries(entries: readonly MetadataEntry[], orders: readonly MetadataEntry[]): SeriesFields | undefined {
  if (entries.length === 0) return undefined;
  const sections = entries
    .map(({ key, value }): Value => (canonicalKey(key).endsWith("series") ? { series: value } : value))
    .filter(isMapping);
  const names = sections.flatMap(({ series }) => (typeof series === "boolean" ? [] : itemsOf(series)));
  if (names.length === 0) return undefined;
  const nested = sections.flatMap(Object.entries).filter(([key]) => seriesOrderKeys.includes(canonicalKey(key)));
  return { names, order: asNumber(orders[0]?.value ?? nested[0]?.[1]) };
}
