import { decodeLeniently } from "../../base/percent-encoding.js";
import type { Config } from "../../content/config.js";
import { dayOf } from "../../content/dates.js";
import { below, joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { type Kind, layoutOf } from "../../files/layout.js";

export interface Naming {
  readonly name: string;
  readonly category: string;
  /** The file's own name, as a stand-in for a title. */
  readonly fileTitle: string;
  readonly fileDate: string | undefined;
  /** The folder under `articleDir` that the file lies in. */
  readonly folder: string;
  readonly isIndex: boolean;
}

const datePrefix = /^(\d{4}-\d\d?-\d\d?)(?:[-_ ]+(?=.)|$)/;

export const dateInPath = (path: string): string | undefined => /(?:^|\/)(\d{4}\/\d\d?\/\d\d?)(?:\/|$)/.exec(path)?.[1];

export function nameFile(file: string, kind: Kind, slug: string | undefined, config: Config): Naming {
  const inArticles = below(layoutOf(config).articles, file) ?? file;
  const path = withoutExtension(inArticles)
    .normalize()
    .replace(/^_pages\/|(?<=^|\/)_drafts\//g, "");
  const folder = parentOf(path);
  const isIndex = lastPartOf(path).toLowerCase() === "index";
  const own = isIndex && folder ? folder : path;
  const [prefix = "", ownDate] = (kind === "article" && datePrefix.exec(lastPartOf(own))) || [];
  const fileTitle = lastPartOf(own).slice(prefix.length) || lastPartOf(own);
  const category = parentOf(own);
  const fileDate = ownDate ?? (kind === "article" ? dateInPath(category) : undefined);
  const lastPart =
    (slug && tidyPath(slug).replace(/^\/|\/$/g, "")) || (/^\.{0,2}$/.test(fileTitle) ? "post" : fileTitle);
  return { name: joinPath(category, lastPart), category, fileTitle, fileDate, folder, isIndex };
}

/** A decoded path with one leading slash, and nothing in it that a browser would rewrite. */
function tidyPath(text: string): string {
  const parts = text.normalize().split("/");
  const kept = parts.filter((part) => part !== "" && part !== "." && part !== "..");
  return `/${kept.join("/")}${kept.length > 0 && parts.at(-1) === "" ? "/" : ""}`;
}

/** A path from metadata, which may be a whole URL and may be percent-encoded. */
export function writtenPath(text: string): string {
  const path = text.replace(/^https?:\/\/[^/]*/i, "").replace(/[?#].*/, "");
  return tidyPath(decodeLeniently(path).replace(/(^|\/)index\.html$/, "/"));
}

export function expandPattern(
  pattern: string,
  naming: Pick<Naming, "name" | "category">,
  date: number,
  config: Config,
): string {
  if (pattern === "/article/:name") return `/article/${naming.name}`;
  const two = (number: number): string => String(number).padStart(2, "0");
  const day = /:(year|month|day)/.test(pattern) ? dayOf(date, config.timezone) : { year: 0, month: 0, day: 0 };
  const values: Record<string, string> = {
    name: naming.name,
    category: naming.category,
    slug: lastPartOf(naming.name),
    year: String(day.year),
    month: two(day.month),
    day: two(day.day),
  };
  const expanded = tidyPath(pattern.replace(/:(name|category|slug|year|month|day)/g, (all, key) => values[key] ?? all));
  return pattern.endsWith("/") ? expanded : withoutFinalSlash(expanded);
}

export const withoutFinalSlash = (path: string): string =>
  path.length > 1 && path.endsWith("/") ? path.slice(0, -1) : path;

/** Tags that differ only in letter case are one tag. */
export function tagKey(name: string): string {
  // A part that is empty, `.` or `..` would not survive in a URL.
  return name.toLowerCase().replace(/(?<=^|\/)\.{0,2}(?=\/|$)/g, "$&_");
}
