// The URLs of a site's pages and lists.
import { posix } from "node:path";
import { DateTime } from "luxon";
import type { Document } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { lastPartOf, parentOf } from "../../../files/file-paths.js";
import { flagAt, textAt, valueAt } from "../../kit/mappings.js";
import type { HugoFile } from "./content-tree.js";
import type { PageDates } from "./dates.js";
import { kindOf } from "./front-matter.js";
import type { HugoLanguage } from "./languages.js";
import { type HugoUrlParts, pathOf } from "./permalinks.js";
import type { HugoSite } from "./site.js";

function addressed(site: HugoSite, page: Omit<HugoFile, "file">, meta: Mapping | undefined): HugoUrlParts {
  const sections = site.tree.sectionsOf(page).map((path) => ({
    path,
    slug: textAt(branchMeta(site, path, page.language), "slug", "title") ?? lastPartOf(path),
  }));
  const title = textAt(meta, "title") ?? (page.form === "branch" ? lastPartOf(page.path) : "");
  return { ...page, kind: kindOf(page), title, slug: textAt(meta, "slug"), url: textAt(meta, "url"), sections };
}

function branchMeta({ folder, tree }: HugoSite, path: string, language: HugoLanguage): Mapping | undefined {
  const index = tree.branchAt(path, language);
  return index && folder.document(index.file)?.meta;
}

/** The URL of a section, a taxonomy or a term, whether it has an `_index.md` or not. */
export const branchPath = (site: HugoSite, path: string, language: HugoLanguage): string =>
  pathOf(addressed(site, { path, form: "branch", language }, branchMeta(site, path, language)));

const noDate = DateTime.utc(1, 1, 1);

export function pagePath(
  site: HugoSite,
  page: HugoFile,
  { meta }: Document,
  { date, slug, fallsBackOnGit }: PageDates,
): string | ((date: DateTime) => string) {
  const parts = addressed(site, page, meta);
  const on = (day: DateTime): string => pathOf({ ...parts, slug: parts.slug ?? slug, date: day });
  // A URL holds the day as it is written, whatever the blog's time zone.
  const written =
    date && DateTime.fromISO(date.text.replace(" ", "T").replace(/(?<=:\d\d)[ .Z+-].*/, ""), { zone: "utc" });
  if (written?.isValid) return on(written);
  return date || fallsBackOnGit ? on : on(noDate);
}

/** One without a leading slash lies beside the page. */
export function aliasesOf(meta: Mapping, path: string, { prefix, config }: HugoLanguage): string[] {
  const aliases = itemsOf(valueAt(meta, "aliases"), /\s+/).filter((alias) => !alias.includes("://"));
  const isUgly = flagAt(config, "uglyurls");
  return aliases.flatMap((written) => {
    const alias = isUgly && !written.endsWith(".html") ? `${written.replace(/\/$/, "")}.html` : written;
    // Before 0.123, a page whose `url` names a file counted as its folder.
    const bases = !path.endsWith("/") && textAt(meta, "url") ? [path, `/${parentOf(path)}`] : [path];
    if (!alias.startsWith("/")) return [...new Set(bases.map((base) => posix.join(base, "..", alias)))];
    // Hugo used to put it at the top, and now puts it below the language.
    return prefix && !alias.startsWith(`${prefix}/`) ? [alias, prefix + alias] : alias;
  });
}
