// Why Jekyll leaves out a post or a page that has no plain mark, or may do so.
import { latestReading } from "../../../content/dates.js";
import type { Document } from "../../../content/document.js";
import { textAt } from "../../kit/mappings.js";
import type { JekyllConfig } from "./config.js";
import type { JekyllPlace } from "./places.js";
import type { JekyllPlugins } from "./plugins.js";

/** Each document is as Jekyll reads it. `allPosts` is called only if the config limits their number. */
export function reasonFinder(
  { values }: JekyllConfig,
  plugins: JekyllPlugins,
  allPosts: () => readonly { file: string; document: Document }[],
): (file: string, place: JekyllPlace, document: Document) => string | undefined {
  const settings = { timezone: textAt(values, "timezone") ?? "UTC", culture: "en", dateOrder: undefined };
  const dateOf = ({ dates }: Document): number =>
    dates.flatMap(({ text }) => latestReading(text, settings) ?? [])[0] ?? 0;
  const time = latestReading(textAt(values, "time") ?? "", settings);
  const limit = Number(textAt(values, "limit_posts"));
  // The posts come in the order of their paths, which is also how Jekyll orders posts of the same date.
  const counted = (limit > 0 ? allPosts() : [])
    .filter(({ document }) => document.meta.published !== false && dateOf(document) <= (time ?? Date.now()))
    .sort((a, b) => dateOf(a.document) - dateOf(b.document));
  const tooOld = new Set(counted.slice(0, -limit).map(({ file }) => file));

  return (file, { type }, document) => {
    if (document.meta.published === null) return "Jekyll takes published with no value for false; write true or false";
    if (time && type !== "pages" && dateOf(document) > time)
      return "its date is after the config's time; remove that setting to publish it";
    if (tooOld.has(file)) return "the config's limit_posts leaves it out; remove that setting to publish it";
    const hider = plugins.hiderOf(file, type === "pages" ? "pages" : "docs", document.meta);
    return hider && `${hider}; remove that code to publish it`;
  };
}
