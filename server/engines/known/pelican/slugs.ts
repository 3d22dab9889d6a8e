import { decodeHTML } from "entities/decode";
import { toAscii } from "../../../base/ascii.js";
import { memo } from "../../../base/memo.js";
import type { PelicanConfig } from "./config.js";
import { pythonRegExp } from "./python-strings.js";

export const withoutMarkup = (html: string): string =>
  decodeHTML(html.replace(/<[^<>]*>/g, "").replace(/\s+/g, " ")).trim();

type Substitution = readonly [pattern: RegExp, replacement: string];

const substitutionsOf = memo((config: PelicanConfig): ReadonlyMap<string, readonly Substitution[]> => {
  const read = (kind: string): Substitution[] => {
    const name = `${config.value(`${kind}_REGEX_SUBSTITUTIONS`) ? kind : "SLUG"}_REGEX_SUBSTITUTIONS`;
    return config.rows(name).flatMap(([source, replacement]): Substitution[] => {
      const pattern = pythonRegExp(String(source), "gi");
      const literal = String(replacement).replaceAll("$", "$$$$");
      return pattern ? [[pattern, literal.replace(/\\(\d)/g, "$$$1")]] : [];
    });
  };
  return new Map(["SLUG", "TAG", "CATEGORY", "AUTHOR"].map((kind) => [kind, read(kind)]));
});

export type TermKind = "TAG" | "CATEGORY" | "AUTHOR";

export function slugify(config: PelicanConfig, name: string, kind: TermKind | "SLUG" = "SLUG"): string {
  let slug = withoutMarkup(name).normalize("NFKC");
  if (!config.value("SLUGIFY_USE_UNICODE")) slug = toAscii(slug.replace(/[\u{10000}-\u{10ffff}]/gu, ""));
  for (const [pattern, replacement] of substitutionsOf(config).get(kind) ?? [])
    slug = slug.replace(pattern, replacement);
  return (config.value("SLUGIFY_PRESERVE_CASE") ? slug : slug.toLowerCase()).trim();
}
