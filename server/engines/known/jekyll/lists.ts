// Where Jekyll's plugins and the usual themes put their lists and feeds.
import { DateTime } from "luxon";
import { bodyOf, type Document } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Description, ListPage, ListTarget, OldList } from "../../engine.js";
import { flagAt, mappingAt, textAt, valueAt } from "../../kit/mappings.js";
import type { PostInfo } from "../../post-info.js";
import { headingLetters, listNamed, ownLetters } from "../../syntax/liquid/list-templates.js";
import { jekyllSlug } from "../../syntax/liquid/slugs.js";
import type { JekyllConfig } from "./config.js";
import { fillPattern } from "./permalinks.js";

/** The list that a page stands for, if it has no words of its own to speak of. */
export function listPageOf(document: Document, name: string, place: Description["path"]): ListPage | undefined {
  const body = bodyOf(document);
  const path = typeof place === "string" ? place : place(DateTime.fromMillis(0));
  const to = listIn(document, body, name, /^\/(index\.html)?$/.test(path));
  return to && !document.draft && ownLetters(body) < headingLetters ? { kind: "list", path, to } : undefined;
}

function listIn({ meta }: Document, body: string, name: string, isHome: boolean): ListTarget | undefined {
  const layout = textAt(meta, "layout") ?? "";
  const isPaged = /\bpaginator\./.test(body) || flagAt(meta, "pagination.enabled");
  const term =
    /\bsite\.(?:tags|categories)(?:\.|\[["'])([\p{L}\p{N}_-]+)/u.exec(body)?.[1] ??
    (/tag|categor/i.test(layout) ? textAt(meta, "taxonomy", "tag", "tag-name", "category", "slug") : undefined);
  const listsPosts = /\bsite\.(posts|tags|categories)\b/.test(body);
  if (isHome) return isPaged || listsPosts || ownLetters(body) === 0 ? { view: "index" } : undefined;
  if (term && term !== "size") return { view: "tag", key: term };
  if (isPaged || layout === "home") return { view: "index" };
  if (listsPosts) return { view: /\bsite\.(tags|categories)\b/.test(body) ? "tags" : "archives" };
  const view = listNamed(layout) ?? (ownLetters(body) === 0 ? listNamed(name) : undefined);
  // Minimal Mistakes gives any wide page the layout `archive`.
  return view && (layout !== "archive" || ownLetters(body) === 0) ? { view } : undefined;
}

/** `feeds` are the paths of the site's own feed templates. */
export function* oldLists(config: JekyllConfig, posts: readonly PostInfo[], feeds: string[]): Generator<OldList> {
  const { values } = config;
  const paging = textAt(values, "paginate_path") ?? textAt(values, "pagination.permalink") ?? "/page:num/";
  const pagePath = (page: number): string => fillPattern(`${paging}/`, { num: String(page) });
  const feed = fillPattern(textAt(values, "feed.path") ?? "feed.xml");
  // A feed at a folder's `index.xml` also answered at the folder's own path. Tags' feeds are left out here, since
  // donabe finds those by their paths under any engine.
  const own = feeds
    .filter((path) => !/^\/(tags?|categor(y|ies))\/[^/]+\//.test(path))
    .flatMap((path) => [path, path.replace(/(?<=.)\/index\.xml$/, "")]);
  yield { path: "/", to: { view: "index" }, pagePath, feeds: [...new Set([feed, ...own])] };

  const archives = mappingAt(values, "jekyll-archives");
  const enabled = itemsOf(archives.enabled);
  const patternOf = (kind: string, plural: string, usual: string): string | undefined =>
    [plural, "all", "true"].some((one) => enabled.includes(one))
      ? (textAt(archives, `permalinks.${kind}`) ?? usual)
      : undefined;
  const articles = posts.filter(({ kind }) => kind === "article");

  for (const [kind, plural] of [["tag", "tags"] as const, ["category", "categories"] as const]) {
    // Octopress has `category_dir`.
    const folder = textAt(values, `${kind}_dir`);
    const pattern = patternOf(kind, plural, `/${kind}/:name/`) ?? (folder && `/${folder}/:name/`);
    const hasFeeds = valueAt(values, `feed.${plural}`);
    for (const key of new Set(articles.flatMap(({ document }) => itemsOf(document.meta[plural])))) {
      const names = { name: jekyllSlug(key, textAt(archives, "slug_mode")).toLowerCase(), type: kind };
      const feed = `/${kind === "tag" ? (textAt(values, "feed.tags.path") ?? "feed/by_tag") : "feed"}/${key}.xml`;
      const feeds = hasFeeds ? [fillPattern(feed)] : [];
      const path = fillPattern(pattern ?? `/${kind}/:name/`, names);
      if (pattern || hasFeeds) yield { path, to: { view: "tag", key }, feeds };
    }
  }
  const usualPatterns = { year: "/:year/", month: "/:year/:month/", day: "/:year/:month/:day/" };
  for (const [kind, usual] of Object.entries(usualPatterns)) {
    // A day's list leads to its month's.
    const format = kind === "year" ? "yyyy" : "yyyy/MM";
    const pattern = patternOf(kind, kind, usual);
    if (!pattern) continue;
    const periods = new Map(articles.map(({ date }) => [fillPattern(pattern, {}, date), date.toFormat(format)]));
    for (const [path, key] of periods) yield { path, to: { view: "archives", key } };
  }
}
