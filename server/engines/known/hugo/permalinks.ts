import { posix } from "node:path";
import type { DateTime } from "luxon";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import { textOf } from "../../../content/metadata/text-of.js";
import { isList, isMapping, type Mapping } from "../../../content/metadata/values.js";
import { isWithin, joinPath, lastPartOf, parentOf } from "../../../files/file-paths.js";
import { flagAt, mappingAt, textAt, valueAt } from "../../kit/mappings.js";
import type { HugoPage } from "./content-tree.js";
import type { HugoLanguage } from "./languages.js";
import type { HugoSite } from "./site.js";
import { isTargeted, kindOf } from "./targets.js";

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

function branchMeta({ folder, tree }: HugoSite, path: string, language: HugoLanguage): Mapping | undefined {
  const index = tree.branchAt(path, language);
  return index && folder.document(index.file)?.meta;
}

/** The URL of a section, a taxonomy or a term, whether it has an `_index.md` or not. */
export const branchPath = (site: HugoSite, path: string, language: HugoLanguage): string =>
  pathOf(site, { path, form: "branch", language }, branchMeta(site, path, language) ?? {});

/** Decoded, with the language's prefix. */
export function pathOf(site: HugoSite, page: HugoPage, meta: Mapping, date?: DateTime): string {
  const { language } = page;
  const [kind, url, slug] = [kindOf(page), textAt(meta, "url"), textAt(meta, "slug")];
  if (kind === "home") return `${language.prefix}/`;
  if (url && !url.includes("://")) {
    const path = posix.join("/", url.startsWith("/") ? "" : language.prefix, expand(url, site, page, meta, date));
    return decoded(path.includes(".") ? path : posix.join(path, "/"));
  }
  const pattern = patternFor(page);
  const plain = kind === "page" && slug ? joinPath(parentOf(page.path), slug) : page.path;
  // Hugo unescapes a filled-in pattern as if it were a query.
  const filled = pattern && expand(pattern, site, page, meta, date).replaceAll("+", " ");
  const path = posix.join("/", decoded(urlize(filled ?? plain, language)), "/");
  const { config } = language;
  const [section = ""] = site.tree.sectionsOf(page);
  const isUgly = isMapping(config.uglyurls) ? flagAt(config.uglyurls, section) : flagAt(config, "uglyurls");
  const isFile = isUgly && path !== "/" && (kind === "page" || kind === "term");
  return language.prefix + (isFile ? `${path.slice(0, -1)}.html` : path);
}

/** The folder that a page's files and later pages lie in, with a final slash. */
export const folderOf = (path: string): string => posix.join(path.replace(/(\/index)?\.html$/, ""), "/");

/** `permalinks` is a list of patterns with targets, or a map by section, which may be divided by kind. */
function patternFor({ path, form, language }: HugoPage): string | undefined {
  const { permalinks } = language.config;
  if (isList(permalinks)) {
    const entry = permalinks.find((one) => isTargeted(valueAt(one, "target"), { path, form, language }));
    return textAt(entry, "pattern");
  }
  const kind = kindOf({ path, form, language });
  const undivided = kind === "page" || kind === "term" ? mappingAt(language.config, "permalinks") : {};
  const folder = (kind === "page" ? parentOf(path) : path).toLowerCase();
  const found = [...Object.entries(mappingAt(permalinks, kind)), ...Object.entries(undivided)].find(([key, value]) => {
    const section = key.replace(/^\/|\/$/g, "");
    return typeof value === "string" && (section === "" ? folder === "" : isWithin(section, folder));
  });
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

function expand(pattern: string, site: HugoSite, page: HugoPage, meta: Mapping, date: DateTime | undefined): string {
  const { language } = page;
  const [name, slug, sections] = [lastPartOf(page.path), textAt(meta, "slug"), site.tree.sectionsOf(page)];
  const title = textAt(meta, "title") ?? (page.form === "branch" ? name : "");
  const fileName = ["page", "term"].includes(kindOf(page)) ? name : "";
  const folders = sections.at(-1)?.split("/") ?? [];
  const slugs = sections.map((path) =>
    urlize(textAt(branchMeta(site, path, language), "slug", "title") ?? lastPartOf(path), language),
  );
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
    return word === undefined ? (datePart(key, date) ?? all) : urlize(word, language);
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
