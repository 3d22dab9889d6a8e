import { posix } from "node:path";
import type { DateTime } from "luxon";
import { errorAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import { unknownPlaceholder } from "../../kit/placeholders.js";
import type { PelicanConfig } from "./config.js";
import type { PelicanContent } from "./metadata.js";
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

/** The path of the file that Pelican saves. `url` is used instead if it is only another spelling of that path. */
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

const givenFields = ["slug", "date", "category", "lang", "author", "path"];

/** Any key of the metadata may be a field of a URL pattern, so one is unknown only if a post lacks it. */
export function urlFaults(config: PelicanConfig, published: readonly PelicanContent[]): Problem[] {
  function faultsOf(kind: string, key: string): Problem[] {
    const setting = `${kind}_${key}`.toUpperCase();
    const place = config.placeOf(setting);
    if (!place) return [];
    const posts = published.filter((one) => one.kind === kind && one.meta.title && !(key in one.meta));
    return [...config.text(setting).matchAll(/(?<!\{)\{([^{}:]+)/g)].flatMap(([, name = ""]) => {
      if (givenFields.includes(name) || /^date\.(year|month|day)$/.test(name)) return [];
      const lacking = posts.filter(({ meta }) => !Object.hasOwn(meta, name));
      if (lacking.length === 0 && posts.length > 0) return [];
      // Pelican can fill in more than donabe can: a part such as `date.hour`, and whatever a plugin adds.
      const isRefused = /^\w+$/.test(name) && [config.value("PLUGINS") ?? []].flat().length === 0 && posts.length > 0;
      const message =
        lacking.length < posts.length
          ? `${setting} needs ${quoted(name)}, which ${lacking[0]?.file} lacks; add it there`
          : unknownPlaceholder(name, givenFields, (one) => `{${one}}`);
      const faultAt = isRefused && lacking.length === posts.length ? errorAt : warningAt;
      return { file: place.file, ...faultAt(place.line, message) };
    });
  }
  return ["article", "page"].flatMap((kind) => ["url", "save_as"].flatMap((key) => faultsOf(kind, key)));
}
