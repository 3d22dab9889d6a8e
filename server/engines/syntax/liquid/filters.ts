// LiquidJS has most of Jekyll's filters. These are the rest, and Eleventy's.
import type { Liquid } from "liquidjs";
import { DateTime } from "luxon";
import { Marked } from "marked";
import { parseData } from "../../kit/data-files.js";
import { compactHtml } from "../../kit/html-body.js";
import { eleventySlug, eleventySlugify, jekyllSlug } from "./slugs.js";

const markdown = new Marked();

export const markdownify = (text: string): string => compactHtml(markdown.parse(text, { async: false }));

/** As Liquid prints a value. A mapping has no words of its own. */
export function printed(value: unknown): string {
  if (Array.isArray(value)) return value.map(printed).join("");
  if (value instanceof Date) return value.toISOString();
  return ["string", "number", "boolean"].includes(typeof value) ? String(value) : "";
}

/** Links are given without the base path, which the site adds. */
const sitePath = (value: unknown): string => printed(value).replace(/^(?![a-z][a-z\d+.-]*:|\/|#|$)/i, "/");

export function addFilters(liquid: Liquid, isJekyll: boolean): void {
  liquid.registerFilter("markdownify", (text: unknown) => markdownify(printed(text)));
  liquid.registerFilter("from_literal", (text: unknown) => parseData("literal.yml", printed(text).trim()).value);
  for (const name of ["relative_url", "absolute_url"]) liquid.registerFilter(name, sitePath);
  // Nunjucks has no date filter, so each site adds its own, with Luxon's or Moment's formats.
  liquid.registerFilter("format_date", (date: unknown, format: unknown) =>
    DateTime.fromISO(printed(date), { zone: "utc", locale: "en" }).toFormat(
      printed(format).replace(/Y+|D+/g, (letters) => letters.toLowerCase()),
    ),
  );
  liquid.registerFilter("slug", (text: unknown) => eleventySlug(printed(text)));
  liquid.registerFilter("slugify", (text: unknown, mode: unknown) =>
    isJekyll ? jekyllSlug(printed(text), printed(mode)).toLowerCase() : eleventySlugify(printed(text)),
  );
}
