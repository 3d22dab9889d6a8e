import type { Document } from "../../../content/document.js";
import { heldBack } from "../../../content/document.js";
import { textOf } from "../../../content/metadata/text-of.js";
import { quoted } from "../../../content/problem.js";
import { withoutExtension } from "../../../files/file-paths.js";
import type { Description, ListPage } from "../../engine.js";
import { flagAt, listAt, textAt } from "../../kit/mappings.js";
import { listNamed } from "../../syntax/liquid/list-templates.js";
import type { HexoConfig } from "./config.js";
import type { HexoPlace } from "./files.js";
import { type NameParts, namePartsOf, pagePath, postPath } from "./permalinks.js";
import { categoriesOf, tagsOf } from "./terms.js";

/** The `type` or `layout` by which themes know a page to fill with a list. */
const listKind = /^(tags?|categor(y|ies)|archives?|search)$/;

export function describe(config: HexoConfig, place: HexoPlace, written: Document): Description | ListPage {
  const { meta } = written;
  const document: Document = {
    ...withLocksHeeded(config, place.kind === "draft" ? { ...written, draft: true } : written),
    // Hexo ignores `slug` when it places a post, and `permalink` is already in the path, so both are cleared.
    slug: undefined,
    permalink: undefined,
    tags: [...new Set([...tagsOf(written), ...categoriesOf(written).flat()])],
    aliases: [...written.aliases, ...listAt(meta, "alias").map((alias) => `/${textOf(alias).replace(/^\//, "")}`)],
    unlisted: written.unlisted || isHiddenByPlugin(config, written),
  };
  const image = textAt(meta, "index_img", "banner_img", "top_img")?.match(/.*[./].*/)?.[0];
  const name = withoutExtension(place.path).replace(/\/index$/, "");
  if (place.kind === "page") {
    const path = pagePath(config, written, place.path);
    const view = listNamed([meta.type, meta.layout].map(textOf).find((kind) => listKind.test(kind)) ?? "");
    return view ? { kind: "list", path, to: { view } } : { kind: "page", document, path, name, image };
  }
  const parts = namePartsOf(config, place.path);
  return {
    kind: "article",
    document: { ...document, dates: document.dates.length > 0 ? document.dates : dateInName(parts) },
    path: (date) => postPath(config, written, parts, date),
    ownFolder: withoutExtension(place.file),
    image,
    ...(place.kind === "draft" && { name }),
  };
}

function dateInName({ year, i_month, i_day, month = i_month, day = i_day }: NameParts): Document["dates"] {
  return year && month && day ? [{ text: `${year}-${month}-${day}`, line: 1 }] : [];
}

/** hexo-hide-posts and hexo-sage-posts keep a post out of every list. */
function isHiddenByPlugin({ values, packages }: HexoConfig, { meta }: Document): boolean {
  const keys = [textAt(values, "hide_posts.filter"), packages.includes("hexo-sage-posts") ? "sage" : undefined];
  return keys.some((key) => key !== undefined && textAt(meta, key) !== undefined && flagAt(meta, key) !== false);
}

/** hexo-blog-encrypt gives a password to every post with certain tags, unless its own is "". At first it went by titles. */
function withLocksHeeded({ values }: HexoConfig, document: Document): Document {
  if (document.entries.some(({ key, value }) => key === "password" && value === "")) return document;
  const isLocked = (list: string, key: string, name: string): boolean =>
    listAt(values, `encrypt.${list}`).some((one) => textAt(one, key) === name);
  const tag = tagsOf(document).find((one) => isLocked("tags", "name", one));
  if (tag === undefined && !isLocked("blogs", "title", textOf(document.meta.title))) return document;
  const [what, fix] = tag === undefined ? ["its title", "that entry"] : [`the tag ${quoted(tag)}`, "the tag"];
  const why = `_config.yml gives ${what} a password, which donabe cannot ask readers for; remove ${fix} to publish it, or add published: false`;
  return heldBack(document, why, document.entries.find(({ key }) => /^tags?$/.test(key))?.line);
}
