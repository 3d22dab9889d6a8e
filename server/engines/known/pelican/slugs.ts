import { decodeHTML } from "entities/decode";
import { toAscii } from "../../../base/ascii.js";
import { memoByText } from "../../../base/memo.js";
import type { PelicanConfig } from "./config.js";
import { pythonRegExp } from "./python-strings.js";

export const withoutMarkup = (html: string): string =>
  decodeHTML(html.replace(/<[^<>]*>/g, "").replace(/\s+/g, " ")).trim();

const compiled = memoByText((pattern) => pythonRegExp(pattern, "gi"), 100);

export type TermKind = "TAG" | "CATEGORY" | "AUTHOR";

export function slugify(config: PelicanConfig, name: string, kind: TermKind | "SLUG" = "SLUG"): string {
  let slug = withoutMarkup(name).normalize("NFKC");
  if (!config.value("SLUGIFY_USE_UNICODE")) slug = toAscii(slug.replace(/[\u{10000}-\u{10ffff}]/gu, ""));
  const setting = `${config.value(`${kind}_REGEX_SUBSTITUTIONS`) ? kind : "SLUG"}_REGEX_SUBSTITUTIONS`;
  for (const [source, replacement] of config.rows(setting)) {
    const [pattern, literal] = [compiled(String(source)), String(replacement).replaceAll("$", "$$$$")];
    if (pattern) slug = slug.replace(pattern, literal.replace(/\\(\d)/g, "$$$1"));
  }
  return (config.value("SLUGIFY_PRESERVE_CASE") ? slug : slug.toLowerCase()).trim();
}
