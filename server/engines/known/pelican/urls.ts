import { posix } from "node:path";
import type { DateTime } from "luxon";
import type { PelicanConfig } from "./config.js";
import { formatted } from "./python-strings.js";
import { slugify, type TermKind } from "./slugs.js";

/** strftime's directives as Luxon's tokens. */
const dateTokens = new Map(
  Object.entries({
    ...{ Y: "yyyy", y: "yy", m: "MM", d: "dd", H: "HH", I: "hh", M: "mm", S: "ss", j: "ooo", V: "WW" },
    ...{ b: "MMM", B: "MMMM", a: "EEE", A: "EEEE", F: "yyyy-MM-dd", s: "X" },
  }),
);

function strftime(date: DateTime, format: string): string {
  return format.replace(/%(-?)([a-z])/gi, (all, isUnpadded: string, letter: string) => {
    const token = dateTokens.get(letter);
    const text = token ? date.toFormat(token, { locale: "en-US" }) : all;
    return isUnpadded ? text.replace(/^0+(?=\d)/, "") : text;
  });
}

export type UrlFields = Readonly<Record<string, string>>;

/** Fills `{slug}`, `{date:%Y}` and `{date.month:02d}`. Undefined if a field has no value. */
export function filled(pattern: string, fields: UrlFields, date?: DateTime): string | undefined {
  return formatted(pattern, (name, format) => {
    if (name === "date" && date) return strftime(date, format || "%F");
    const part = (["year", "month", "day"] as const).find((unit) => name === `date.${unit}`);
    if (part && date) return String(date[part]).padStart(Number(/^0(\d)/.exec(format)?.[1] ?? 0), "0");
    return Object.hasOwn(fields, name) ? fields[name] : undefined;
  });
}

export const sitePath = (path: string): string => posix.normalize(`/${path}`).replace(/\/index\.html$/, "/");

/** The file that Pelican saves decides where something is. Its `url` counts if that is only another spelling. */
export function savedPath(saveAs: string, url: string | undefined): string {
  const bare = (path: string): string => sitePath(path).replace(/(\.html|\/)$/, "");
  return sitePath(url !== undefined && bare(url) === bare(saveAs) ? url : saveAs);
}

/** By the settings `NAME_SAVE_AS` and `NAME_URL`. Undefined if they turn the page off. */
export function pathBySetting(
  config: PelicanConfig,
  name: string,
  fields: UrlFields,
  date?: DateTime,
): string | undefined {
  const saveAs = filled(config.text(`${name}_SAVE_AS`), fields, date);
  return saveAs ? savedPath(saveAs, filled(config.text(`${name}_URL`), fields, date)) : undefined;
}

export const termFields = (config: PelicanConfig, kind: TermKind, name: string): UrlFields => ({
  name,
  slug: slugify(config, name, kind),
});
