import { posix } from "node:path";
import type { Document } from "../../../content/document.js";
import type { WrittenText } from "../../../content/metadata/fields.js";
import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { joinPath, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import type { Description, ListPage } from "../../engine.js";
import { flagAt, textAt, withDefaults } from "../../kit/mappings.js";
import type { JekyllConfig } from "./config.js";
import { listPageOf } from "./lists.js";
import { mediaAddress } from "./media.js";
import { documentPath, pagePath } from "./permalinks.js";
import { isPost, type JekyllPlace } from "./places.js";

export const datedName = /^(\d{2,4})-(\d\d?-\d\d?)-(.*)$/;
/** GitHub Pages makes no page of these at the top unless they have front matter. */
const projectFiles = /^(readme|licen[cs]e|copying|code_of_conduct|contributing|(issue|pull_request)_template)\.\w+$/i;
const imageKeys = ["image.path", "image", "header.image", "header.overlay_image", "header.teaser", "cover-img"];

export const hasFrontMatter = (document: Document): boolean =>
  document.form === "yaml" || (document.unreadable && document.bodyBytes.subarray(0, 3).toString() === "---");

export const isMarkdown = (config: JekyllConfig, file: string): boolean =>
  config.markdownExtensions.includes(posix.extname(file).toLowerCase());

export const titleFrom = (slug: string): string =>
  slug
    .split("-")
    .map((word) => word.slice(0, 1).toUpperCase() + word.slice(1).toLowerCase())
    .join(" ");

/** To Ruby's YAML, a time with seconds and no zone is in UTC, whatever the site's zone. */
const asYamlReadsIt = (date: WrittenText): WrittenText =>
  /^\d{4}-\d\d?-\d\d?[T ]+\d\d?:\d\d:\d\d(\.\d+)?$/.test(date.text) ? { ...date, text: `${date.text} UTC` } : date;

type JekyllPage = Description | ListPage | undefined;
type Placement = Pick<Description, "path" | "document"> & { readonly name: string };

export function describe(config: JekyllConfig, place: JekyllPlace, own: Document): JekyllPage {
  const defaults = config.defaultsOf(place.path, isPost(place) ? "posts" : place.type);
  const given = withDefaults(own, defaults);
  const found = place.type === "pages" ? asPage(config, place, given) : asDocument(config, place, given, defaults);
  if (!found) return undefined;
  const { path, name, document } = found;
  const list = isPost(place) ? undefined : listPageOf(given, lastPartOf(name), path);
  if (list) return list;
  const image = textAt(given.meta, ...imageKeys);
  const aliases = itemsOf(given.meta.redirect_from).map((alias) => posix.join("/", alias));
  return {
    ...found,
    kind: isPost(place) ? "article" : "page",
    image: image && mediaAddress(config, given.meta, image),
    document: { ...document, title: given.title ?? titleFrom(lastPartOf(name)), permalink: undefined, aliases },
  };
}

/** To Jekyll, the posts are a collection too. */
function asDocument(
  config: JekyllConfig,
  place: JekyllPlace,
  given: Document,
  defaults: Mapping,
): Placement | undefined {
  const fileName = withoutExtension(lastPartOf(place.path));
  const [, year, monthAndDay, rest = fileName] = datedName.exec(fileName) ?? [];
  const isWritten = isPost(place) || (hasFrontMatter(given) && flagAt(config.collections.get(place.type), "output"));
  if (!isWritten || (place.type === "posts" && !year)) return undefined;

  const { meta } = given;
  const slug = textOf(meta.slug) || rest.replace(/\.+$/, "");
  const listed = [defaults.categories, meta.categories].flatMap((value) => itemsOf(value, /\s+/));
  const categories = [...new Set([...place.categories, ...listed, ...itemsOf(meta.category)])];
  const tags = meta.tag ? itemsOf(meta.tag) : itemsOf(meta.tags, /\s+/);
  const stated = given.dates.filter(({ key }) => key === "date").map(asYamlReadsIt);
  const named = year ? [{ text: `${year.padStart(4, "20")}-${monthAndDay}`, line: 1 }] : [];
  return {
    path: documentPath(config, place, { permalink: textAt(meta, "permalink"), slug, categories }),
    name: joinPath(...(isPost(place) ? place.categories : [place.type]), parentOf(place.inner), rest),
    document: {
      ...given,
      meta: { ...meta, slug, categories, tags },
      dates: [...stated, ...named],
      // `tags: tea, cake` gives Jekyll the tag "tea,".
      tags: [...tags, ...categories].flatMap((tag) => itemsOf(tag, /,/)),
      draft: given.draft || place.type === "drafts",
    },
  };
}

function asPage(config: JekyllConfig, place: JekyllPlace, document: Document): Placement | undefined {
  const isIndex = isReadmeIndex(config, place);
  const isOptional = config.plugins.has("jekyll-optional-front-matter") && !projectFiles.test(place.path);
  if (!hasFrontMatter(document) && !(isMarkdown(config, place.path) && (isOptional || isIndex))) return undefined;
  const source = isIndex ? joinPath(parentOf(place.path), "index.md") : place.path;
  const path = pagePath(config, source, textAt(document.meta, "permalink"));
  // A feed or an index for scripts is no page, whatever its file is called.
  if (/\.(xml|json|txt|js|css)$/.test(path)) return undefined;
  return { path, name: withoutExtension(source).replace(/\/index$/, ""), document };
}

function isReadmeIndex(config: JekyllConfig, place: JekyllPlace): boolean {
  if (!config.plugins.has("jekyll-readme-index") || !/(^|\/)readme\.\w+$/i.test(place.path)) return false;
  const index = joinPath(config.source, parentOf(place.path), "index");
  return ![".html", ".htm", ...config.markdownExtensions].some((end) => config.folder.isListed(index + end));
}
