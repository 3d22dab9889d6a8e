import { htmlAsMarkdown } from "../../kit/html-body.js";
import { findTags } from "./shortcode-tags.js";

/** Stands in for a shortcode, which an HTML parser would take for a tag. */
const standIn = "\0";

/** The body of an `.html` page as markdown, with its shortcodes as they were written. */
export function htmlContentAsMarkdown(body: string): string {
  const html = body.replaceAll(standIn, "\ufffd");
  const spans: { start: number; end: number }[] = [];
  for (const tag of findTags(html).tags) {
    // Code keeps its own spacing.
    const opening = tag.type === "close" && tag.name === "highlight" ? spans.pop() : undefined;
    spans.push({ start: opening?.start ?? tag.start, end: tag.end });
  }
  const between = [...spans, { start: html.length }].map(({ start }, i) => html.slice(spans[i - 1]?.end, start));
  const shortcodes = spans.map(({ start, end }) => html.slice(start, end)).reverse();
  return htmlAsMarkdown(between.join(standIn)).replaceAll(standIn, () => shortcodes.pop() ?? "");
}
