import { slug } from "github-slugger";
import { DateTime } from "luxon";
import { type Config, languagesOf } from "../../content/config.js";
import { defaultPermalink, placeholder } from "../../content/config-schema.js";
import { dayOf } from "../../content/dates.js";
import type { Document } from "../../content/document.js";
import { itemsOf } from "../../content/metadata/text-of.js";
import { textAt, valueAt } from "../../engines/kit/mappings.js";
import { asFolder, below, isWithin, lastPartOf } from "../../files/file-paths.js";
import type { PostKind } from "../../files/layout.js";
import { inEdition } from "../addresses/language-prefix.js";
import { type Naming, tidyUrlPath, withoutFinalSlash, writtenPath } from "./name-from-file.js";
import type { Source } from "./sources.js";

/** What a URL is made from. Of a past version, only its `permalink` may be known. */
export interface PermalinkParts extends Pick<Source, "path"> {
  readonly kind: PostKind;
  readonly document: Partial<Pick<Document, "permalink" | "title" | "heading" | "meta">>;
}

/** Whether a URL can depend on more than a post's path, `slug`, `permalink` and date. */
export const needsMetadata = ({ permalink }: Config): boolean =>
  /:(title|categories|meta\.)/.test(JSON.stringify(permalink));

export const needsDate = ({ permalink }: Config): boolean => /:(year|month|day)/.test(JSON.stringify(permalink));

/** The pattern of the deepest folder that a post lies in. A folder is named from `articleDir`, or from the blog's top. */
function patternFor({ permalink, articleDir }: Config, category: string): string {
  if (typeof permalink === "string") return permalink;
  const patterns = Object.entries(permalink).map(([written, pattern]) => {
    const folder = asFolder(written.replace(/^\/+|\/+$/g, ""));
    return { folder: folder === articleDir ? "" : (below(asFolder(articleDir), folder) ?? folder), pattern };
  });
  const [deepest] = patterns
    .filter(({ folder }) => isWithin(folder, category))
    .sort((a, b) => b.folder.length - a.folder.length);
  return deepest?.pattern ?? defaultPermalink;
}

/** A post's URL, decoded and without the base path. */
export function pathFor(
  { kind, document, path: given }: PermalinkParts,
  naming: Naming,
  date: number,
  config: Config,
): string {
  const own = document.permalink;
  const pattern = kind === "page" ? "/:name" : patternFor(config, naming.datedCategory ?? naming.category);
  if (given !== undefined && (own || kind !== "article" || pattern === defaultPermalink)) {
    const path =
      typeof given === "string" ? given : given(DateTime.fromMillis(date, { zone: config.timezone, locale: "en" }));
    return tidyUrlPath(path.replace(/(^|\/)index\.html$/, "/"));
  }
  const path = expand(own ? writtenPath(own.text) : pattern, document, naming, date, config);
  return own || pattern.includes(":lang") ? path : inEdition(naming.edition, path);
}

const asSlug = (text: string): string => slug(text.replaceAll("/", " ")).replace(/-+/g, "-").replace(/^-|-$/g, "");
const twoDigits = (number: number): string => String(number).padStart(2, "0");

function expand(
  pattern: string,
  { title, heading, meta }: PermalinkParts["document"],
  naming: Naming,
  date: number,
  config: Config,
): string {
  if (pattern === defaultPermalink) return `/article/${naming.name}`;
  const [lastPart, folders] = [lastPartOf(naming.name), naming.datedCategory ?? naming.category];
  const day = /:(year|month|day)/.test(pattern) ? dayOf(date, config.timezone) : { year: 0, month: 0, day: 0 };
  const values: Readonly<Record<string, () => string>> = {
    name: () => naming.name,
    slug: () => lastPart,
    title: () => asSlug((title === heading?.text ? heading?.typed : title) ?? "") || lastPart,
    category: () => folders,
    categories: () =>
      itemsOf(valueAt(meta, "categories") ?? valueAt(meta, "category"), /,/)
        .map(asSlug)
        .join("/") || folders,
    section: () => folders.replace(/\/.*/s, ""),
    lang: () => naming.edition || (languagesOf(config)[0] ?? config.culture),
    year: () => String(day.year),
    month: () => twoDigits(day.month),
    day: () => twoDigits(day.day),
  };
  const fill = (_all: string, key: string): string =>
    values[key]?.() ?? textAt(meta, key.slice("meta.".length)) ?? lastPart;
  const expanded = tidyUrlPath(pattern.replace(placeholder, fill));
  return pattern.endsWith("/") ? expanded : withoutFinalSlash(expanded);
}
