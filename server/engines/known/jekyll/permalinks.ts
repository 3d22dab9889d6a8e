import { posix } from "node:path";
import type { DateTime } from "luxon";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { errorAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import { lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { listAt, textAt } from "../../kit/mappings.js";
import { unknownPlaceholder } from "../../kit/placeholders.js";
import { lineOfSetting } from "../../kit/setting-lines.js";
import { jekyllSlug } from "../../syntax/liquid/slugs.js";
import type { JekyllConfig } from "./config.js";
import { isPost, type JekyllPlace } from "./places.js";

const styles: ReadonlyMap<string, string> = new Map([
  ["date", "/:categories/:year/:month/:day/:title:output_ext"],
  ["pretty", "/:categories/:year/:month/:day/:title/"],
  ["ordinal", "/:categories/:year/:y_day/:title:output_ext"],
  ["weekdate", "/:categories/:year/W:week/:short_day/:title:output_ext"],
  ["none", "/:categories/:title:output_ext"],
]);

/** Luxon's format for each of Jekyll's placeholders. */
const dateFormats: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...{ year: "yyyy", short_year: "yy", month: "MM", i_month: "M", short_month: "MMM", long_month: "MMMM" },
    ...{ day: "dd", i_day: "d", y_day: "ooo", w_year: "kkkk", week: "WW", w_day: "E", short_day: "EEE" },
    ...{ long_day: "EEEE", hour: "HH", minute: "mm", second: "ss" },
  }),
);

/** An underscore at a placeholder's end is text, as in `:year_:month`. */
const placeholder = /:([a-z_]*[a-z])/g;

const commonNames = "title year month day categories slug name path collection slugified_categories output_ext";
const placeholderNames = [...new Set([...commonNames.split(" "), ...dateFormats.keys()])];

export function fillPattern(pattern: string, values: Readonly<Record<string, string>> = {}, date?: DateTime): string {
  const filled = decodeLeniently(pattern).replace(placeholder, (written, key: string) => {
    const format = dateFormats.get(key);
    const value = Object.hasOwn(values, key) ? values[key] : format && date?.toFormat(format, { locale: "en-US" });
    return value ?? written;
  });
  return `/${filled}`.replaceAll("..", "/").replaceAll("./", "").replace(/\/+/g, "/");
}

const siteStyle = ({ values }: JekyllConfig): string => textAt(values, "permalink") ?? "date";

/** How the URLs of pages and collections end, which is as the posts' pattern does. */
function ending(config: JekyllConfig): string {
  const style = siteStyle(config);
  return /(\/|:output_ext)$/.exec(style === "weekdate" ? style : (styles.get(style) ?? style))?.[0] ?? "";
}

export function patternOf(config: JekyllConfig, place: JekyllPlace): string {
  const own = textAt(config.collections.get(isPost(place) ? "posts" : place.type), "permalink");
  if (own) return own;
  return isPost(place) ? (styles.get(siteStyle(config)) ?? siteStyle(config)) : `/:collection/:path${ending(config)}`;
}

const baseNameOf = (path: string): string => withoutExtension(lastPartOf(path)).replace(/\.+$/, "");

export function pagePath(config: JekyllConfig, path: string, permalink: string | undefined): string {
  const name = baseNameOf(path);
  const values = { path: parentOf(path), basename: name, output_ext: path.endsWith(".htm") ? ".htm" : ".html" };
  const pattern = permalink ?? (name === "index" ? "/:path/" : `/:path/:basename${ending(config)}`);
  return fillPattern(pattern, values);
}

/** The URL path of a post, or of a document in a collection, as a function of its date. */
export function documentPath(
  config: JekyllConfig,
  place: JekyllPlace,
  naming: { permalink: string | undefined; slug: string; categories: readonly string[] },
): (date: DateTime) => string {
  const joined = (names: readonly string[]): string => [...new Set(names.map((name) => name.toLowerCase()))].join("/");
  const values = {
    collection: isPost(place) ? "posts" : place.type,
    path: [...place.categories, withoutExtension(place.inner)].join("/"),
    name: jekyllSlug(baseNameOf(place.path)).toLowerCase(),
    title: jekyllSlug(naming.slug, "pretty"),
    slug: jekyllSlug(naming.slug).toLowerCase(),
    categories: joined(naming.categories),
    slugified_categories: joined(naming.categories.map((name) => jekyllSlug(name))),
    output_ext: ".html",
  };
  return (date) => fillPattern(naming.permalink ?? patternOf(config, place), values, date);
}

/** The URL path of a file that lies in a collection and has no front matter. */
export function collectionFilePath(config: JekyllConfig, place: JekyllPlace): string {
  const names = { collection: place.type, path: withoutExtension(place.inner), name: baseNameOf(place.inner) };
  const path = fillPattern(patternOf(config, place), { ...names, title: "", output_ext: "" });
  return path.replace(/\/$/, "") + posix.extname(place.inner);
}

/** Jekyll stops at an unknown placeholder only once a post or a collection's document uses it, which `isUsed` tells. */
export function permalinkFaults(config: JekyllConfig, isUsed: (pattern: string) => boolean): Problem[] {
  const { folder, file, values } = config;
  const lineOf = (pattern: string): number =>
    lineOfSetting(new Map([[file, folder.readConfig(file)]]), file, /permalink/, pattern).line;
  const forPages = (set: Mapping[string]): boolean => /^pages?$/.test(textAt(set, "scope.type") ?? "");
  const patterns = new Set([
    ...[values, ...config.collections.values()].flatMap((settings) => textAt(settings, "permalink") ?? []),
    ...listAt(values, "defaults").flatMap((set) => (!forPages(set) && textAt(set, "values.permalink")) || []),
  ]);
  // A plugin can add placeholders.
  const mayBeExtended =
    folder.has(config.pluginsFolder) ||
    [...config.plugins].some((name) => /permalink|placeholder|lang|polyglot|i18n/.test(name));
  const unknown = [...patterns].flatMap((pattern) =>
    [...pattern.matchAll(placeholder)].flatMap(([, name = ""]) => {
      if (placeholderNames.includes(name)) return [];
      const fault = !mayBeExtended && isUsed(pattern) ? errorAt : warningAt;
      return { file, ...fault(lineOf(pattern), unknownPlaceholder(name, placeholderNames)) };
    }),
  );
  const style = textAt(values, "permalink");
  if (!style || style.includes(":") || styles.has(style)) return unknown;
  const message = `the permalink ${quoted(style)} gives every post the same URL; write a style such as pretty, or a pattern such as /:year/:title/`;
  return [...unknown, { file, ...warningAt(lineOf(style), message) }];
}
