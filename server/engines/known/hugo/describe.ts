import { posix } from "node:path";
import { DateTime } from "luxon";
import type { Document } from "../../../content/document.js";
import { hasEmptyBody } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { below, parentOf } from "../../../files/file-paths.js";
import type { Description, ListPage, ListTarget } from "../../engine.js";
import { flagAt, textAt, valueAt } from "../../kit/mappings.js";
import { isScheduled, latestAnywhere } from "../../syntax/liquid/scheduled.js";
import { paramAt } from "./config.js";
import type { HugoFile } from "./content-tree.js";
import { type PageDates, readDates } from "./dates.js";
import { branchesAbove, buildOptions, withCascades } from "./front-matter.js";
import { type HugoLanguage, taxonomiesOf } from "./languages.js";
import { pathOf } from "./permalinks.js";
import { coverOf } from "./resources.js";
import { topFolderOf } from "./sections.js";
import type { HugoSite } from "./site.js";
import { kindOf } from "./targets.js";
import { heldAsPage, heldAsUnbuilt } from "./unbuilt.js";

export const termsOf = (meta: Mapping, taxonomy: string): string[] => itemsOf(paramAt(meta, taxonomy));

/** With a single main section, its name would be on every post and tell nothing. */
export function categoryOf({ mainSections: { names } }: HugoSite, folder: string): string {
  return names.length > 1 ? folder : folder === names[0] ? "" : (below(names[0], folder) ?? folder);
}

export const languageEntry = ({ liveLanguages }: HugoSite, { key }: HugoLanguage): string | undefined =>
  liveLanguages.length > 1 ? key : undefined;

export function describe(site: HugoSite, file: string, written: Document): Description | ListPage | undefined {
  const page = site.tree.pageAt(file);
  if (!page) return undefined;
  const { form, language } = page;
  const document = withCascades(site, page, written);
  const { meta } = document;
  const dates = readDates(page, document);
  const path = pagePath(site, page, meta, dates);
  const somePath = typeof path === "string" ? path : path(DateTime.utc(1, 1, 1));
  const build = buildOptions(meta);
  const heldBy = heldAsUnbuilt(site, page, written) ?? heldAsPage(site, page, document, somePath);
  const sections = sectionDates(site, page);
  const isDisabled = itemsOf(language.config.disablekinds).some((kind) => kind.toLowerCase() === kindOf(page));
  const draft = document.draft || !build.isRendered || heldBy !== undefined || isDisabled;

  const role = roleOf(site, page, document, dates);
  if (typeof role !== "string") {
    return draft
      ? undefined
      : { kind: "list", path: somePath, to: { ...role, language: languageEntry(site, language) } };
  }
  const key = textAt(meta, "translationKey");
  const isOffSitemap = flagAt(meta, "sitemap.disable") ?? flagAt(language.config, "sitemap.disable");
  return {
    kind: role,
    document: {
      ...document,
      meta: isOffSitemap ? { ...meta, sitemap: false } : meta,
      draft,
      unlisted: document.unlisted || !build.isListed,
      heldBy: document.heldBy ?? heldBy,
      dates: datesOf(document, dates, sections),
      updates: dates.lastmod ? [dates.lastmod] : document.updates,
      tags: taxonomiesOf(language).flatMap((taxonomy) => termsOf(meta, taxonomy)),
      author: document.author ?? textAt(meta, "params.author"),
      aliases: aliasesOf(meta, somePath, language),
      permalink: undefined,
      // Hugo's config says which keys end a page, and whether they do.
      expires: undefined,
    },
    path,
    name: page.path || "index",
    category: role === "page" ? "" : categoryOf(site, form === "branch" ? page.path : parentOf(page.path)),
    language: languageEntry(site, language),
    ...(key && { translationKey: key }),
    ...(form === "leaf" && { ownFolder: parentOf(file) }),
    image: coverOf(site, page, meta),
    expires: flagAt(language.config, "buildexpired") ? undefined : firstExpiry([dates, ...sections]),
  };
}

/** A URL may have to wait for the date that git knows. */
function pagePath(site: HugoSite, page: HugoFile, meta: Mapping, dates: PageDates): Description["path"] {
  const { date, slug, fallsBackOnGit } = dates;
  const withSlug = { ...meta, slug: textAt(meta, "slug") ?? slug ?? null };
  const on = (day: DateTime): string => pathOf(site, page, withSlug, day);
  // A URL holds the day as it is written, whatever the blog's time zone.
  const written =
    date && DateTime.fromISO(date.text.replace(" ", "T").replace(/(?<=:\d\d)[ .Z+-].*/, ""), { zone: "utc" });
  if (written?.isValid) return on(written);
  return date || fallsBackOnGit ? on : on(DateTime.utc(1, 1, 1));
}

/** The paths of a page's aliases. An alias without a leading slash lies beside the page. */
function aliasesOf(meta: Mapping, path: string, { prefix, config }: HugoLanguage): string[] {
  const aliases = itemsOf(valueAt(meta, "aliases"), /\s+/).filter((alias) => !alias.includes("://"));
  const isUgly = flagAt(config, "uglyurls");
  return aliases.flatMap((written) => {
    const alias = isUgly && !written.endsWith(".html") ? `${written.replace(/\/$/, "")}.html` : written;
    // Before 0.123, a page whose `url` names a file counted as its folder.
    const bases = !path.endsWith("/") && textAt(meta, "url") ? [path, `/${parentOf(path)}`] : [path];
    if (!alias.startsWith("/")) return [...new Set(bases.map((base) => posix.join(base, "..", alias)))];
    // Older releases of Hugo put an alias at the site's top and newer ones below the language, so both paths are kept.
    return prefix && !alias.startsWith(`${prefix}/`) ? [alias, prefix + alias] : alias;
  });
}

/** A section that has expired or is yet to come takes its pages with it, as a draft one does. */
function sectionDates({ folder, tree }: HugoSite, page: HugoFile): PageDates[] {
  return branchesAbove(tree, page).flatMap((branch) => {
    const index = branch.path === "" ? undefined : folder.document(branch.file);
    return index ? readDates(branch, index) : [];
  });
}

/** The post's date, and then each day of publication that it waits for. */
function datesOf(document: Document, own: PageDates, sections: readonly PageDates[]): Document["dates"] {
  const first = own.date ?? own.publishDate;
  const awaited = [own, ...sections].flatMap((one) => {
    const { date, publishDate } = one;
    if (!publishDate) return [];
    const isGivenApart = first !== undefined && publishDate.text !== date?.text;
    // Most sections have a date, which says nothing about their pages once it has passed.
    const isSectionToCome = one !== own && isScheduled({ dates: [publishDate] });
    return isGivenApart || isSectionToCome ? { ...publishDate, key: "publishdate" } : [];
  });
  return [...(first ? [first] : document.dates), ...awaited];
}

/** A text that is no date comes before all others, and so holds the page back. */
const firstExpiry = (schedules: readonly PageDates[]): string | undefined =>
  schedules.flatMap((one) => one.expiryDate?.text ?? []).sort((a, b) => latestAnywhere(a) - latestAnywhere(b))[0];

const listLayouts = new Map<string, ListTarget["view"]>([
  ["archive", "archives"],
  ["archives", "archives"],
  ["search", "search"],
]);

/** The kind of post that a page becomes in donabe, or else the list of donabe's that takes its place. */
function roleOf(
  site: HugoSite,
  page: HugoFile,
  document: Document,
  dates: PageDates,
): Description["kind"] | ListTarget {
  const kind = kindOf(page);
  const isEmpty = hasEmptyBody(document);
  const view = listLayouts.get(textAt(document.meta, "layout", "type") ?? page.path);
  if (view && isEmpty) return { view };
  if (kind === "page")
    return site.mainSections.isArticle(page, document.meta, dates.date !== undefined) ? "article" : "page";
  if (kind === "home") return isEmpty ? { view: "index" } : "introduction";
  // A taxonomy or a term leads to the list of tags. Once a post has the term, its URL leads to that tag instead.
  if (kind !== "section") return { view: "tags" };
  if (!site.mainSections.names.includes(topFolderOf(page))) return "page";
  const key = categoryOf(site, page.path);
  if (key === "") return { view: "index" };
  return isEmpty ? { view: "category", key } : "introduction";
}
