import { posix } from "node:path";

/** A path from a config or an import, as one from the blog's top. It cannot lead out of the blog. */
export const fromTop = (...parts: readonly string[]): string => posix.join("/", ...parts).replace(/^\/|\/$/g, "");

export function urlPath(parts: readonly string[], hasFinalSlash: boolean): string {
  const path = fromTop(...parts);
  return path && hasFinalSlash ? `/${path}/` : `/${path}`;
}

/** The address of a site from its origin and its base path. */
export const siteAddress = (origin: string | undefined, base: string | undefined): string | undefined =>
  origin && URL.canParse(origin) ? new URL(base ? urlPath([base], false) : "", origin).href : origin;

/** As lodash's `kebabCase`, which Docusaurus and many Astro themes spell tags with. */
export function kebabCase(text: string): string {
  const plain = text.replace(/[\u00c0-\u017f]/g, (letter) => letter.normalize("NFD")[0] ?? "").replace(/['’]/g, "");
  const word =
    /\p{Lu}+(?![\p{Ll}\p{Lo}])|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+|\d*(?:1st|2nd|3rd|\dth)\b|\d+|\p{Extended_Pictographic}/gu;
  return (plain.match(word) ?? []).join("-").toLowerCase();
}
