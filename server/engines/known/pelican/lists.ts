import { posix } from "node:path";
import { textOf } from "../../../content/metadata/text-of.js";
import type { ListTarget, OldList } from "../../engine.js";
import type { PostInfo } from "../../post-info.js";
import type { PelicanConfig } from "./config.js";
import { authorsOf, categoryOf, metadataOf, namesIn } from "./metadata.js";
import type { TermKind } from "./slugs.js";
import { filled, pathBySetting, savedPath, sitePath, termFields, type UrlFields } from "./urls.js";

export function oldLists(config: PelicanConfig, posts: readonly PostInfo[]): Iterable<OldList> {
  const lists = new Map<string, OldList>();

  function feedPaths(prefixes: readonly string[], fields: UrlFields): string[] {
    const names = prefixes.flatMap((prefix) => [`${prefix}_ATOM`, `${prefix}_RSS`]);
    // Before Pelican 4, `%s` stood for the slug or the language.
    const patterns = names.map((name) => config.text(name).replace("%s", fields.slug ?? fields.lang ?? ""));
    return patterns.flatMap((pattern) => filled(pattern, fields) || []).map(sitePath);
  }

  function add(setting: string, to: ListTarget, fields: UrlFields = {}, feeds: readonly string[] = []): void {
    const path =
      pathBySetting(config, setting, fields) ?? (feeds.length > 0 ? standInPath(setting, fields) : undefined);
    if (path === undefined || lists.has(path)) return;
    const saveAs = filled(config.text(`${setting}_SAVE_AS`), fields);
    lists.set(path, { path, to, feeds, ...(saveAs && { pagePath: (page) => pagePath(config, saveAs, path, page) }) });
  }

  const seen = new Set<string>();
  function addTerm(kind: TermKind, name: string, to: ListTarget): void {
    if (seen.has(kind + name)) return;
    seen.add(kind + name);
    const fields = termFields(config, kind, name);
    add(kind, to, fields, feedPaths([`${kind}_FEED`], fields));
  }

  const language = config.text("DEFAULT_LANG");
  const feeds = feedPaths(["FEED", "FEED_ALL", "TRANSLATION_FEED"], { lang: language });
  add("INDEX", { view: "index" }, {}, feeds);
  add("ARCHIVES", { view: "archives" });
  // Categories are tags here, and there is no list of the authors.
  add("TAGS", { view: "tags" });
  add("CATEGORIES", { view: "tags" });
  add("AUTHORS", { view: "archives" });
  for (const { kind, file, document, date } of posts) {
    if (kind !== "article") continue;
    const meta = metadataOf(config, file, document);
    const category = categoryOf(config, meta);
    for (const key of namesIn(meta.tags)) addTerm("TAG", key, { view: "tag", key });
    addTerm("CATEGORY", category, textOf(meta.category) ? { view: "tag", key: category } : { view: "index" });
    for (const author of authorsOf(config, meta)) addTerm("AUTHOR", author, { view: "author", key: author });
    const month = `${date.year}/${String(date.month).padStart(2, "0")}`;
    for (const [period, key] of Object.entries({ YEAR: `${date.year}`, MONTH: month, DAY: month })) {
      const path = pathBySetting(config, `${period}_ARCHIVE`, {}, date);
      if (path && !lists.has(path)) lists.set(path, { path, to: { view: "archives", key } });
    }
  }
  return lists.values();
}

/** A list that is turned off still has its feeds, so it needs a path to hold them. */
const standInPath = (setting: string, { slug }: UrlFields): string =>
  slug === undefined ? "/" : `/${setting.toLowerCase()}/${slug}.html`;

/** By the last of PAGINATION_PATTERNS that has begun by that page. */
function pagePath(config: PelicanConfig, saveAs: string, path: string, page: number): string {
  const [, url, file] =
    config.rows("PAGINATION_PATTERNS").findLast(([first]) => Number(first) > 0 && Number(first) <= page) ?? [];
  const extension = posix.extname(saveAs);
  const name = saveAs.slice(0, saveAs.length - extension.length);
  const baseName = name.replace(/(^|\/)index$/, "");
  const fields = { save_as: saveAs, url: path, name, base_name: baseName, extension, number: String(page) };
  return savedPath(filled(textOf(file), fields) || `${name}${page}${extension}`, filled(textOf(url), fields));
}
