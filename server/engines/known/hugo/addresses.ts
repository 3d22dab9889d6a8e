// A page's URL, which may wait for its date, and its aliases.
import { posix } from "node:path";
import { DateTime } from "luxon";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { parentOf } from "../../../files/file-paths.js";
import type { Description } from "../../engine.js";
import { flagAt, textAt, valueAt } from "../../kit/mappings.js";
import type { HugoFile } from "./content-tree.js";
import type { PageDates } from "./dates.js";
import type { HugoLanguage } from "./languages.js";
import { pathOf } from "./permalinks.js";
import type { HugoSite } from "./site.js";

export function pagePath(site: HugoSite, page: HugoFile, meta: Mapping, dates: PageDates): Description["path"] {
  const { date, slug, fallsBackOnGit } = dates;
  const withSlug = { ...meta, slug: textAt(meta, "slug") ?? slug ?? null };
  const on = (day: DateTime): string => pathOf(site, page, withSlug, day);
  // A URL holds the day as it is written, whatever the blog's time zone.
  const written =
    date && DateTime.fromISO(date.text.replace(" ", "T").replace(/(?<=:\d\d)[ .Z+-].*/, ""), { zone: "utc" });
  if (written?.isValid) return on(written);
  return date || fallsBackOnGit ? on : on(DateTime.utc(1, 1, 1));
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
