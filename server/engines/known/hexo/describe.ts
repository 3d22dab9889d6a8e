import type { Document } from "../../../content/document.js";
import { textOf } from "../../../content/metadata/text-of.js";
import { type Fault, quoted, warningAt } from "../../../content/problem.js";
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

export function describe(
  config: HexoConfig,
  file: string,
  place: HexoPlace,
  written: Document,
): Description | ListPage {
  const { meta } = written;
  const heldBy = encryptedByTag(config, written);
  const document: Document = {
    ...written,
    // In Hexo these keys move nothing, and `permalink` is already in the path.
    slug: undefined,
    permalink: undefined,
    tags: [...new Set([...tagsOf(written), ...categoriesOf(written).flat()])],
    aliases: [...written.aliases, ...listAt(meta, "alias").map((alias) => `/${textOf(alias).replace(/^\//, "")}`)],
    draft: written.draft || place.kind === "draft" || heldBy !== undefined,
    unlisted: written.unlisted || isHiddenByPlugin(config, written),
    heldBy: written.heldBy ?? (written.draft ? undefined : heldBy),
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
    ownFolder: withoutExtension(file),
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

/** hexo-blog-encrypt gives a password to every post with certain tags, unless the post's own is "". */
function encryptedByTag({ values }: HexoConfig, document: Document): Fault | undefined {
  if (document.entries.some(({ key, value }) => key === "password" && value === "")) return undefined;
  const locked = listAt(values, "encrypt.tags").map((tag) => textAt(tag, "name"));
  const tag = tagsOf(document).find((one) => locked.includes(one));
  if (tag === undefined) return undefined;
  return warningAt(
    document.entries.find(({ key }) => /^tags?$/.test(key))?.line ?? 1,
    `held back, because _config.yml gives the tag ${quoted(tag)} a password, which donabe cannot ask readers for; remove the tag to publish it, or add published: false`,
  );
}
