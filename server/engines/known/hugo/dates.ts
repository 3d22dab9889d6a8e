import type { Document } from "../../../content/document.js";
import type { WrittenText } from "../../../content/metadata/fields.js";
import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import { lastPartOf } from "../../../files/file-paths.js";
import { valueAt } from "../../kit/mappings.js";
import { paramAt } from "./config.js";
import type { HugoFile } from "./content-tree.js";

const defaultSources = {
  date: ["date", "publishdate", "lastmod"],
  publishdate: ["publishdate", "date"],
  lastmod: ["lastmod"],
  expirydate: ["expirydate"],
};
const otherSpellings = new Map([
  ["publishdate", ["pubdate", "published"]],
  ["lastmod", ["modified"]],
  ["expirydate", ["unpublishdate"]],
]);

/** A day, perhaps a time, and the rest of the name. */
const datedName = /^(\d{4}-\d\d-\d\d)(?:.(\d\d)\D(\d\d)\D(\d\d)(?!\d))?[ _-]*(.*)/;

export interface PageDates {
  readonly date: WrittenText | undefined;
  readonly publishDate: WrittenText | undefined;
  readonly lastmod: WrittenText | undefined;
  readonly expiryDate: WrittenText | undefined;
  /** Whether a page without a date gets the one that git knows. */
  readonly fallsBackOnGit: boolean;
  /** The rest of the file's name, if a date was taken from it. */
  readonly slug: string | undefined;
}

/** Each date comes from the first of the sources that `[frontmatter]` lists for it. */
export function readDates({ path, language }: HugoFile, { meta, entries }: Document): PageDates {
  const [, day, hour, minute, second, rest] = datedName.exec(lastPartOf(path)) ?? [];
  const inName = day && { text: hour ? `${day}T${hour}:${minute}:${second}` : day, line: 1 };

  function sourcesOf(field: keyof typeof defaultSources): string[] {
    return itemsOf(valueAt(language.config, `frontmatter.${field}`) ?? ":default")
      .flatMap((source) => (source === ":default" ? defaultSources[field] : source.toLowerCase()))
      .flatMap((source) => [source, ...(otherSpellings.get(source) ?? [])]);
  }

  function read(source: string): WrittenText | [] {
    if (source === ":filename") return inName || [];
    const text = textOf(paramAt(meta, source));
    // `published` may be a flag, and the year 1 stands for no date.
    if (!text || (source === "published" && !/\d{4}/.test(text)) || text.startsWith("0001-")) return [];
    return { text, line: entries.find(({ key }) => key.toLowerCase() === source)?.line ?? 1 };
  }

  const [date, publishDate, lastmod, expiryDate] = (["date", "publishdate", "lastmod", "expirydate"] as const).map(
    (field) => sourcesOf(field).flatMap(read)[0],
  );
  return {
    date,
    publishDate,
    lastmod,
    expiryDate,
    fallsBackOnGit: sourcesOf("date").some((source) => source === ":git" || source === ":filemodtime"),
    slug: inName && [date, publishDate, lastmod].includes(inName) ? rest || undefined : undefined,
  };
}
