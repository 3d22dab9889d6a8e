import { posix } from "node:path";
import type { DateTime } from "luxon";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import { textOf } from "../../../content/metadata/text-of.js";
import { isList, isMapping } from "../../../content/metadata/values.js";
import { isWithin, joinPath, lastPartOf, parentOf } from "../../../files/file-paths.js";
import { flagAt, mappingAt, textAt, valueAt } from "../../kit/mappings.js";
import type { HugoLanguage } from "./languages.js";
import { type HugoPage, isTargeted } from "./targets.js";

/** All that a URL can be made of. */
export interface HugoUrlParts extends HugoPage {
  readonly title: string;
  readonly slug?: string | undefined;
  readonly url?: string | undefined;
  /** Outermost first. A section's slug is its title unless it has one. */
  readonly sections: readonly { readonly path: string; readonly slug: string }[];
  readonly date?: DateTime | undefined;
}

/** Any character that Hugo drops from a path, apart from white space. */
const dropped = /[^\p{L}\p{Nd}\p{M}\s./_#+~@%-]|%(?![\da-f]{2})/giu;

export function urlize(text: string, { config }: HugoLanguage): string {
  const bare = flagAt(config, "removepathaccents") ? text.normalize("NFD").replace(/\p{Mn}/gu, "") : text;
  const words = bare.normalize().replace(dropped, "").split(/\s+/).filter(Boolean);
  const joined = words.map((word, i) =>
    i === 0 || word[0] === "-" || words[i - 1]?.endsWith("-") ? word : `-${word}`,
  );
  return flagAt(config, "disablepathtolower") ? joined.join("") : joined.join("").toLowerCase();
}

const decoded = (path: string): string => decodeLeniently(path).normalize();

/** Decoded, with the language's prefix. */
export function pathOf(page: HugoUrlParts): string {
  const { kind, language, url } = page;
  if (kind === "home") return `${language.prefix}/`;
  if (url && !url.includes("://")) {
    const path = posix.join("/", url.startsWith("/") ? "" : language.prefix, expand(url, page));
    return decoded(path.includes(".") ? path : posix.join(path, "/"));
  }
  const pattern = patternFor(page);
  const plain = kind === "page" && page.slug ? joinPath(parentOf(page.path), page.slug) : page.path;
  // Hugo unescapes a filled-in pattern as if it were a query.
  const filled = pattern && expand(pattern, page).replaceAll("+", " ");
  const path = posix.join("/", decoded(urlize(filled ?? plain, language)), "/");
  const ugly = language.config.uglyurls;
  const isUgly = isMapping(ugly) ? flagAt(ugly, page.sections[0]?.path ?? "") : flagAt(language.config, "uglyurls");
  const isFile = isUgly && path !== "/" && (kind === "page" || kind === "term");
  return language.prefix + (isFile ? `${path.slice(0, -1)}.html` : path);
}

/** The folder that a page's files and later pages lie in, with a final slash. */
export const folderOf = (path: string): string => posix.join(path.replace(/(\/index)?\.html$/, ""), "/");

/** `permalinks` is a list of patterns with targets, or a map by section, which may be divided by kind. */
function patternFor(page: HugoUrlParts): string | undefined {
  const { permalinks } = page.language.config;
  if (isList(permalinks)) {
    return textAt(
      permalinks.find((entry) => isTargeted(valueAt(entry, "target"), page)),
      "pattern",
    );
  }
  const undivided = page.kind === "page" || page.kind === "term" ? mappingAt(page.language.config, "permalinks") : {};
  const folder = (page.kind === "page" ? parentOf(page.path) : page.path).toLowerCase();
  const found = [...Object.entries(mappingAt(permalinks, page.kind)), ...Object.entries(undivided)].find(
    ([key, value]) => {
      const section = key.replace(/^\/|\/$/g, "");
      return typeof value === "string" && (section === "" ? folder === "" : isWithin(section, folder));
    },
  );
  return found && textOf(found[1]);
}

/** An escaped colon, or a token such as `:slug` or `:sections[1:]`. */
const token = /\\:|:(\w+)(?:\[([^\]]{0,20})\])?/g;

export const tokenNames =
  `year month day slug title section sections sectionslug sectionslugs monthname weekday weekdayname
  yearday filename slugorfilename contentbasename slugorcontentbasename`.split(/\s+/);

/** Hugo takes any name with a part of Go's layout in it for a date. */
export const unknownTokens = (pattern: string): string[] =>
  [...pattern.matchAll(token)].flatMap(([, name]) =>
    name === undefined || tokenNames.includes(name) || name.match(layoutPart) ? [] : name,
  );

function expand(pattern: string, page: HugoUrlParts): string {
  const { language, title, slug, sections } = page;
  const name = lastPartOf(page.path);
  const fileName = page.kind === "page" || page.kind === "term" ? name : "";
  const folders = sections.at(-1)?.path.split("/") ?? [];
  const slugs = sections.map((section) => urlize(section.slug, language));
  const words = new Map([
    ["title", title],
    ["slug", slug ?? title],
    ["filename", fileName],
    ["slugorfilename", slug ?? fileName],
    ["contentbasename", name],
    ["slugorcontentbasename", slug ?? name],
  ]);
  return pattern.replace(token, (all, key: string | undefined, range: string | undefined) => {
    if (key === undefined) return ":";
    if (key === "section" || key === "sectionslug") return (key === "section" ? folders : slugs)[0] ?? "";
    if (key === "sections" || key === "sectionslugs") return sliced(key === "sections" ? folders : slugs, range);
    const word = words.get(key);
    return word === undefined ? (datePart(key, page.date) ?? all) : urlize(word, language);
  });
}

/** `range` is as in Go: `1:`, `:last` or `last`. */
function sliced(parts: readonly string[], range = ":"): string {
  const [from, to] = range
    .split(":")
    .map((end) => (end === "last" ? parts.length - 1 : end === "" ? undefined : Number(end)));
  return (range.includes(":") ? parts.slice(from, to) : parts.slice(from, (from ?? 0) + 1)).join("/");
}

/** Luxon's formats for Hugo's tokens, and for the parts of the date by which Go spells a layout. */
const dateFormats = new Map(
  Object.entries({
    ...{ year: "y", month: "MM", monthname: "MMMM", day: "dd", weekdayname: "EEEE", yearday: "o" },
    ...{ January: "MMMM", Jan: "MMM", Monday: "EEEE", Mon: "EEE", "2006": "yyyy", "002": "ooo", "06": "yy" },
    ...{ "01": "MM", "02": "dd", "15": "HH", "03": "hh", "04": "mm", "05": "ss" },
    ...{ "1": "M", "2": "d", "3": "h", "4": "m", "5": "s" },
  }),
);
const layoutPart = /January|Jan|Monday|Mon|2006|002|0[1-6]|15|[1-5]/g;

function datePart(key: string, date: DateTime | undefined): string | undefined {
  if (!date) return undefined;
  if (key === "weekday") return String(date.weekday % 7);
  const format = (part: string): string => date.toFormat(dateFormats.get(part) ?? "", { locale: "en-US" });
  if (dateFormats.has(key)) return format(key);
  return key.match(layoutPart) ? key.replace(layoutPart, format) : undefined;
}
