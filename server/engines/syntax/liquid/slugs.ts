import slugify from "@sindresorhus/slugify";
import olderSlugify from "slugify";
import { toAscii } from "../../../base/ascii.js";

const jekyllGaps: ReadonlyMap<string, RegExp> = new Map([
  ["raw", /\s+/g],
  ["pretty", /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu],
  ["ascii", /[^a-z\d]+/gi],
]);

/** Jekyll's `slugify`, with the letter case kept. */
export function jekyllSlug(text: string, mode = "default"): string {
  if (mode === "none") return text;
  return (mode === "latin" ? text.replace(/\p{sc=Latin}+/gu, toAscii).toLowerCase() : text)
    .replace(jekyllGaps.get(mode) ?? /[^\p{M}\p{L}\p{Nd}]+/gu, "-")
    .replace(/^-|-$/g, "");
}

/** Eleventy's `slugify` filter, with the library and the options that it uses. */
export const eleventySlugify = (text: string): string => slugify(text, { decamelize: false });

/** Eleventy's older `slug` filter, with the library and the options that it uses. */
export const eleventySlug = (text: string): string => olderSlugify(text, { replacement: "-", lower: true });
