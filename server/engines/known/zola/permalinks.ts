import { posix } from "node:path";
import { toAscii } from "../../../base/ascii.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { lastPartOf, parentOf } from "../../../files/file-paths.js";
import { flagAt, textAt } from "../../kit/mappings.js";
import type { ZolaFile, ZolaSite } from "./site.js";

export function slugify({ config }: ZolaSite, text: string, what: "paths" | "taxonomies"): string {
  const mode = textAt(config, `slugify.${what}`) ?? "on";
  if (mode === "off") return text;
  if (mode === "safe") return text.replace(/[ .]+$/, "").replace(/[<>:"/\\|?*]/g, "");
  const ascii = toAscii(text).toLowerCase();
  return ascii.match(/[a-z\d]+/g)?.join("-") ?? "";
}

/** A day, perhaps a time, and after a hyphen or an underscore the rest of the name. */
const datedName = /^(\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d))?)(?:\s?[_-](.+))?/;

export const dateInName = ({ path }: ZolaFile): string | undefined => datedName.exec(lastPartOf(path))?.[1];

export const sectionPath = (site: ZolaSite, path: string, language: string): string =>
  posix.join("/", site.prefixOf(language), path, "/");

export function pathOf(site: ZolaSite, page: ZolaFile, meta: Mapping): string {
  if (page.form === "section") return sectionPath(site, page.path, page.language);
  const path = textAt(meta, "path");
  if (path) return posix.join("/", path, "/");
  const name = lastPartOf(page.path);
  const undated = flagAt(site.config, "slugify.paths_keep_dates") ? undefined : datedName.exec(name)?.[2];
  const slug = slugify(site, textAt(meta, "slug") ?? undated ?? name, "paths");
  return posix.join(sectionPath(site, parentOf(page.path), page.language), slug, "/");
}
