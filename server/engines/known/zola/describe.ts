import { posix } from "node:path";
import type { Document } from "../../../content/document.js";
import { hasEmptyBody } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { isWithin, parentOf } from "../../../files/file-paths.js";
import type { Description, ListPage, ListTarget } from "../../engine.js";
import { flagAt, mappingAt, textAt, valueAt } from "../../kit/mappings.js";
import { dateInName, pathOf } from "./permalinks.js";
import {
  categoryOf,
  heldAsUnsortable,
  isDated,
  isForPages,
  isInDraftSection,
  postSectionsOf,
  unlistedBySection,
} from "./sections.js";
import type { ZolaFile, ZolaSite } from "./site.js";

export const termsOf = (meta: Mapping): [taxonomy: string, term: string][] =>
  Object.entries(mappingAt(meta, "taxonomies")).flatMap(([taxonomy, terms]) =>
    itemsOf(terms).map((term): [string, string] => [taxonomy, term]),
  );

export const languageEntry = ({ languages }: ZolaSite, language: string): string | undefined =>
  languages.length > 1 ? language : undefined;

/** The kind of post that a page becomes in donabe, or else the list of donabe's that takes its place. */
function roleOf(site: ZolaSite, page: ZolaFile, document: Document): Description["kind"] | ListTarget {
  const isEmpty = hasEmptyBody(document);
  const view = /(archive|search)s?(\.html)?$/.exec(textAt(document.meta, "template") ?? "")?.[1];
  if (isEmpty && view) return { view: view === "search" ? view : "archives" };
  if (page.form !== "section") {
    const isPost = isDated(page, document) && !isForPages(page.path);
    return (site.articleDir === undefined ? isPost : isWithin(site.articleDir, page.file)) ? "article" : "page";
  }
  if (page.path === "") return isEmpty ? { view: "index" } : "introduction";
  if (textAt(document.meta, "redirect_to")) return { view: "index" };
  if (!postSectionsOf(site).all.has(page.path)) return "page";
  const key = categoryOf(site, page.path, page.language);
  if (key === "") return { view: "index" };
  return isEmpty || flagAt(document.meta, "transparent") ? { view: "category", key } : "introduction";
}

export function describe(site: ZolaSite, file: string, document: Document): Description | ListPage | undefined {
  const page = site.pageAt(file);
  if (!page) return undefined;
  const { meta } = document;
  const isSection = page.form === "section";
  const path = pathOf(site, page, meta);
  const role = roleOf(site, page, document);
  const language = languageEntry(site, page.language);
  const heldBy = isSection ? undefined : heldAsUnsortable(site, page, document);
  const isHidden = document.draft || flagAt(meta, "render") === false || isInDraftSection(site, page.path);
  if (typeof role !== "string") return isHidden ? undefined : { kind: "list", path, to: { ...role, language } };
  // A page without a title or a body exists only to make a template write something else, such as a search index.
  if (role === "page" && !isSection && !document.title && document.bodyBytes.length === 0) return undefined;
  const inName = dateInName(page);
  const unlistedBy = unlistedBySection(site, page, document);
  return {
    kind: role,
    document: {
      ...document,
      draft: isHidden || heldBy !== undefined,
      unlisted: document.unlisted || unlistedBy !== undefined,
      heldBy: isHidden ? document.heldBy : (heldBy ?? unlistedBy),
      dates: document.dates.length === 0 && inName ? [{ text: inName, line: 1 }] : document.dates,
      tags: termsOf(meta).map(([, term]) => term),
      author: document.author ?? textAt(meta, "extra.author"),
      aliases: itemsOf(valueAt(meta, "aliases")).map((alias) => posix.join("/", alias)),
      permalink: undefined,
    },
    path,
    name: page.path || "index",
    category: role === "page" ? "" : categoryOf(site, isSection ? page.path : parentOf(page.path), page.language),
    language,
    ...(page.form === "colocated" && { ownFolder: parentOf(file) }),
  };
}
