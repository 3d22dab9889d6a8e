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

export const hasFrontMatter = (document: Document): boolean =>
  document.form === "yaml" || (document.unreadable && document.bodyBytes.subarray(0, 3).toString() === "---");

export const isMarkdown = (config: JekyllConfig, file: string): boolean =>
  config.markdownExtensions.includes(posix.extname(file).toLowerCase());

export const categoriesOf = (meta: Mapping): string[] => [
  ...new Set([...itemsOf(meta.categories, /\s+/), ...itemsOf(meta.category)]),
];
export const tagsOf = (meta: Mapping): string[] => (meta.tag ? itemsOf(meta.tag) : itemsOf(meta.tags, /\s+/));

export const titleFrom = (slug: string): string =>
  slug
    .split("-")
    .map((word) => word.slice(0, 1).toUpperCase() + word.slice(1).toLowerCase())
    .join(" ");

/** To Ruby's YAML, a time with seconds and no zone is in UTC, whatever the site's zone. */
const asYamlReadsIt = (date: WrittenText): WrittenText =>
  /^\d{4}-\d\d?-\d\d?[T ]+\d\d?:\d\d:\d\d(\.\d+)?$/.test(date.text) ? { ...date, text: `${date.text} UTC` } : date;

export type JekyllPage = Description | ListPage | undefined;

/** `defaults` are those that the config gives its place. */
export function describe(config: JekyllConfig, place: JekyllPlace, own: Document, defaults: Mapping): JekyllPage {
  if (place.type === "pages") return describePage(config, place, own, defaults);
  const fileName = withoutExtension(lastPartOf(place.path));
  const [, year, monthAndDay, rest] = datedName.exec(fileName) ?? [];
  if (place.type === "posts" && !year) return undefined;
  if (!isPost(place) && !(hasFrontMatter(own) && flagAt(config.collections.get(place.type), "output")))
    return undefined;

  const document = withDefaults(own, defaults);
  const slug = textOf(document.meta.slug) || (rest ?? fileName).replace(/\.+$/, "");
  const categories = [
    ...new Set([...place.categories, ...itemsOf(defaults.categories, /\s+/), ...categoriesOf(document.meta)]),
  ];
  const stated = document.dates.filter(({ key }) => key === "date").map(asYamlReadsIt);
  const named = year ? [{ text: `${year.padStart(4, "20")}-${monthAndDay}`, line: 1 }] : [];
  const path = documentPath(config, place, { permalink: textAt(document.meta, "permalink"), slug, categories });
  const list = isPost(place) ? undefined : listPageOf(document, fileName, path);
  return (
    list ?? {
      kind: isPost(place) ? "article" : "page",
      path,
      name: joinPath(...(isPost(place) ? place.categories : [place.type]), parentOf(place.inner), rest ?? fileName),
      image: imageOf(config, document.meta),
      document: {
        ...asJekyllReadsIt(document, rest ?? fileName),
        meta: { ...document.meta, slug, categories, tags: tagsOf(document.meta) },
        dates: [...stated, ...named],
        // `tags: tea, cake` gives Jekyll the tag "tea,".
        tags: [...tagsOf(document.meta), ...categories].flatMap((tag) => itemsOf(tag, /,/)),
        draft: document.draft || place.type === "drafts",
      },
    }
  );
}

function describePage(config: JekyllConfig, place: JekyllPlace, own: Document, defaults: Mapping): JekyllPage {
  const isIndex = isReadmeIndex(config, place);
  const isOptional = config.plugins.has("jekyll-optional-front-matter") && !projectFiles.test(place.path);
  if (!hasFrontMatter(own) && !(isMarkdown(config, place.path) && (isOptional || isIndex))) return undefined;
  const document = withDefaults(own, defaults);
  const source = isIndex ? joinPath(parentOf(place.path), "index.md") : place.path;
  const path = pagePath(config, source, textAt(document.meta, "permalink"));
  // A feed or an index for scripts is no page, whatever its file is called.
  if (/\.(xml|json|txt|js|css)$/.test(path)) return undefined;
  const name = withoutExtension(source).replace(/\/index$/, "");
  return (
    listPageOf(document, lastPartOf(name), path) ?? {
      kind: "page",
      path,
      name,
      image: imageOf(config, document.meta),
      document: asJekyllReadsIt(document, lastPartOf(name)),
    }
  );
}

function isReadmeIndex(config: JekyllConfig, place: JekyllPlace): boolean {
  if (!config.plugins.has("jekyll-readme-index") || !/(^|\/)readme\.\w+$/i.test(place.path)) return false;
  const index = joinPath(config.source, parentOf(place.path), "index");
  return ![".html", ".htm", ...config.markdownExtensions].some((end) => config.folder.isListed(index + end));
}

const asJekyllReadsIt = (document: Document, name: string): Document => ({
  ...document,
  title: document.title ?? titleFrom(name),
  permalink: undefined,
  aliases: itemsOf(document.meta.redirect_from).map((alias) => posix.join("/", alias)),
});

function imageOf(config: JekyllConfig, meta: Mapping): string | undefined {
  const keys = ["image.path", "image", "header.image", "header.overlay_image", "header.teaser", "cover-img"];
  const image = textAt(meta, ...keys);
  return image && mediaAddress(config, meta, image);
}
