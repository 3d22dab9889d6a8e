// What a page's sections do to it, and which of them hold the blog's posts.
import { memo } from "../../../base/memo.js";
import type { Document } from "../../../content/document.js";
import { type Fault, warningAt } from "../../../content/problem.js";
import { below, foldersUpFrom, parentOf } from "../../../files/file-paths.js";
import { flagAt, textAt } from "../../kit/mappings.js";
import { dateInName } from "./permalinks.js";
import type { ZolaFile, ZolaSite } from "./site.js";

export function sectionAt(site: ZolaSite, path: string, language: string): Document | undefined {
  const file = site.sectionFile(path, language);
  return site.folder.isListed(file) ? site.folder.document(file) : undefined;
}

/** A draft section hides its whole folder, in every language. One that cannot be read may be a draft. */
export function isInDraftSection(site: ZolaSite, path: string): boolean {
  return [...foldersUpFrom(path), ""].some((folder) =>
    site.languages.map((language) => sectionAt(site, folder, language)).some((one) => one?.draft || one?.unreadable),
  );
}

/** A hidden section unlists all that lies below it, down to a page or section that says `hidden = false`. */
export function unlistedBySection(site: ZolaSite, page: ZolaFile, { meta }: Document): Fault | undefined {
  if (flagAt(meta, "hidden") !== undefined) return undefined;
  for (const path of [...foldersUpFrom(parentOf(page.path)), ""]) {
    // A translation whose section has no file in its language is taken to be as hidden as the original.
    const language = sectionAt(site, path, page.language) ? page.language : site.languages[0];
    const isHidden = flagAt(sectionAt(site, path, language)?.meta, "hidden");
    if (isHidden === undefined) continue;
    const why = `${site.sectionFile(path, language)} is hidden; change that, or add hidden = false here, to list it`;
    return isHidden ? warningAt(1, `held back from lists, feeds and search, because ${why}`) : undefined;
  }
  return undefined;
}

export const isDated = (page: ZolaFile, { meta }: Document): boolean =>
  Boolean(textAt(meta, "date") ?? dateInName(page));

/** Zola leaves out a page that lacks what its section is sorted by. A transparent section shares its pages upwards. */
export function heldAsUnsortable(site: ZolaSite, page: ZolaFile, document: Document): Fault | undefined {
  let lacking: string | undefined;
  for (const path of [...foldersUpFrom(parentOf(page.path)), ""]) {
    const meta = sectionAt(site, path, page.language)?.meta;
    if (!meta) break;
    const key = /date|title|weight/.exec(textAt(meta, "sort_by") ?? "")?.[0];
    const isUpdated = textAt(meta, "sort_by") === "update_date" && textAt(document.meta, "updated");
    if (!key || isUpdated || (key === "date" ? isDated(page, document) : textAt(document.meta, key))) return undefined;
    lacking = key;
    if (!flagAt(meta, "transparent")) break;
  }
  return lacking
    ? warningAt(1, `held back, because its section is sorted by ${lacking} and it has none; give it one to publish it`)
    : undefined;
}

export const isForPages = (path: string): boolean => /^pages?(\/|$)/.test(path);

interface PostSections {
  /** The deepest folder that holds every post. */
  readonly top: string;
  /** The folder that has the most of them, unless it is named for a year. */
  readonly main: string;
  /** Every folder with a post in or below it. */
  readonly all: ReadonlySet<string>;
}

export const postSectionsOf = memo((site: ZolaSite): PostSections => {
  const counts = new Map<string, number>();
  for (const page of site.pages) {
    const document = page.form === "section" || isForPages(page.path) ? undefined : site.folder.document(page.file);
    if (!document || !isDated(page, document)) continue;
    for (const folder of [...foldersUpFrom(parentOf(page.path)), ""]) counts.set(folder, (counts.get(folder) ?? 0) + 1);
  }
  const total = counts.get("") ?? 0;
  const tops = [...counts].filter(([folder]) => /^[^/]+$/.test(folder) && !/^\d{4}$/.test(folder));
  const [main = "", size = 0] = tops.sort(([, a], [, b]) => b - a)[0] ?? [];
  return { top: size === total ? main : "", main: size * 3 >= total ? main : "", all: new Set(counts.keys()) };
});

/** A transparent section is no category, and nor is the one that every post is in. */
export function categoryOf(site: ZolaSite, path: string, language: string): string {
  const shown = foldersUpFrom(path).find((one) => !flagAt(sectionAt(site, one, language)?.meta, "transparent")) ?? "";
  return below(postSectionsOf(site).top, shown) ?? "";
}
