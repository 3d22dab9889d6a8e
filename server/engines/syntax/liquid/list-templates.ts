import { bodyOf, type Document } from "../../../content/document.js";
import type { ListTarget } from "../../engine.js";

/** How many letters a template has of its own, outside its loops, tags and markup. */
export function ownLetters(body: string): number {
  const [start, end] = [body.search(/\{%-?\s*for\s/), body.lastIndexOf("endfor")];
  const outside = start >= 0 && end > start ? `${body.slice(0, start)}{%${body.slice(end)}` : body;
  const text = outside.replace(/<(script|style)\b.*?(<\/\1>|$)|\{[{%#][^{}]*\}|<[^<>]*>/gis, "");
  return text.match(/\p{L}/gu)?.length ?? 0;
}

/** With fewer letters than this, a page that lists posts says nothing that donabe's own list does not. */
export const headingLetters = 120;

/** The list that a layout or a file by this name usually is. */
export function listNamed(name: string): ListTarget["view"] | undefined {
  if (/^(tags?|tag[-_]?(s[-_])?(list|index|cloud|archive))$/i.test(name)) return "tags";
  // Categories become tags.
  if (/^categor(y|ies)([-_]?(list|index|archive))?$/i.test(name)) return "tags";
  if (/^(archives?|posts|blog|post[-_]?(index|list)|(year|posts)[-_]archive)$/i.test(name)) return "archives";
  return /^search$/i.test(name) ? "search" : undefined;
}

export const isFeedTemplate = (document: Document): boolean => /<(feed|rss)\b|jsonfeed\.org/.test(bodyOf(document));
