import { posix } from "node:path";
import { textOf } from "../../../content/metadata/text-of.js";
import type { ListTarget, OldList } from "../../engine.js";
import type { PostInfo } from "../../post-info.js";
import type { PelicanConfig } from "./config.js";
import { contentOf, namesIn } from "./metadata.js";
import { filled, pathBySetting, savedPath, sitePath, termFields, type UrlFields } from "./urls.js";

export function* oldLists(config: PelicanConfig, posts: readonly PostInfo[]): Generator<OldList> {
  function* list(setting: string, to: ListTarget, fields: UrlFields = {}): Generator<OldList> {
    const feeds = (setting === "INDEX" ? ["FEED", "FEED_ALL", "TRANSLATION_FEED"] : [`${setting}_FEED`])
      .flatMap((prefix) => [`${prefix}_ATOM`, `${prefix}_RSS`])
      // Before Pelican 4, `%s` stood for the slug or the language.
      .flatMap((name) => filled(config.text(name).replace("%s", fields.slug ?? fields.lang ?? ""), fields) || [])
      .map(sitePath);
    const saveAs = filled(config.text(`${setting}_SAVE_AS`), fields);
    // A list that is turned off still has its feeds, so it needs a path to hold them.
    const standIn = fields.slug === undefined ? "/" : `/${setting.toLowerCase()}/${fields.slug}.html`;
    const path = pathBySetting(config, setting, fields) ?? (feeds.length > 0 && standIn);
    if (path) yield { path, to, feeds, ...(saveAs && { pagePath: (page) => pagePath(config, saveAs, path, page) }) };
  }

  yield* list("INDEX", { view: "index" }, { lang: config.text("DEFAULT_LANG") });
  yield* list("ARCHIVES", { view: "archives" });
  // Categories become tags in donabe. It has no list of authors, so Pelican's leads to the archives.
  yield* list("TAGS", { view: "tags" });
  yield* list("CATEGORIES", { view: "tags" });
  yield* list("AUTHORS", { view: "archives" });
  const articles = posts.filter(({ kind }) => kind === "article");
  const contents = articles.map(({ file, document }) => contentOf(config, file, "article", document));
  const terms = [
    ["TAG", "tag", contents.flatMap(({ meta }) => namesIn(meta.tags))],
    ["CATEGORY", "tag", contents.flatMap(({ meta }) => textOf(meta.category) || [])],
    ["CATEGORY", "index", contents.flatMap(({ meta, category }) => (textOf(meta.category) ? [] : category))],
    ["AUTHOR", "author", contents.flatMap(({ authors }) => authors)],
  ] as const;
  for (const [kind, view, names] of terms)
    for (const key of new Set(names))
      yield* list(kind, view === "index" ? { view } : { view, key }, termFields(config, kind, key));
  for (const { date } of articles) {
    const month = `${date.year}/${String(date.month).padStart(2, "0")}`;
    for (const [period, key] of Object.entries({ YEAR: `${date.year}`, MONTH: month, DAY: month })) {
      const path = pathBySetting(config, `${period}_ARCHIVE`, {}, date);
      if (path) yield { path, to: { view: "archives", key } };
    }
  }
}

/** The path of a list's later page, by the last entry of PAGINATION_PATTERNS that starts at or before that page. */
function pagePath(config: PelicanConfig, saveAs: string, path: string, page: number): string {
  const [, url, file] =
    config.rows("PAGINATION_PATTERNS").findLast(([first]) => Number(first) > 0 && Number(first) <= page) ?? [];
  const extension = posix.extname(saveAs);
  const name = saveAs.slice(0, saveAs.length - extension.length);
  const baseName = name.replace(/(^|\/)index$/, "");
  const fields = { save_as: saveAs, url: path, name, base_name: baseName, extension, number: String(page) };
  return savedPath(filled(textOf(file), fields) || `${name}${page}${extension}`, filled(textOf(url), fields));
}
