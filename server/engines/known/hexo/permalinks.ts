import { createHash } from "node:crypto";
import { posix } from "node:path";
import { crc32 } from "node:zlib";
import Permalink from "hexo-util/dist/permalink.js";
import type { DateTime } from "luxon";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import type { Document } from "../../../content/document.js";
import { textOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { type Problem, warningAt } from "../../../content/problem.js";
import { below, lastPartOf, withoutExtension } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { flagAt, mappingAt } from "../../kit/mappings.js";
import { unknownPlaceholder } from "../../kit/placeholders.js";
import { configFile, type HexoConfig } from "./config.js";
import { categoriesOf, categorySlug, slugize } from "./terms.js";

/** `:name`, which cannot end in an underscore, so that `:year_:month` is two. */
const placeholder = /:(\w*[^\W_])/g;

export const filled = (pattern: string, values: Mapping): string =>
  pattern.replace(placeholder, (_, key: string) => (Object.hasOwn(values, key) ? textOf(values[key]) : "undefined"));

/** Luxon's format for each placeholder that a date fills. */
const dayFormats = { year: "y", month: "MM", day: "dd", i_month: "M", i_day: "d" };
const dateFormats = Object.entries({ ...dayFormats, hour: "HH", minute: "mm", second: "ss", timestamp: "X" });

export const dateParts = (date: DateTime): Mapping =>
  Object.fromEntries(dateFormats.map(([key, format]) => [key, date.toFormat(format, { locale: "en-US" })]));

const [padded, unpadded, hash] = [/(\d\d)/, /(\d\d?)/, /([\da-f]{12})/];
const segments = { year: /(\d{4})/, month: padded, day: padded, i_month: unpadded, i_day: unpadded, hash };

export type NameParts = Readonly<Record<string, string>> & { readonly title: string };

/** Reads a path below `_posts` by the pattern in `new_post_name`. Its `title` is the post's slug. */
export function namePartsOf(config: HexoConfig, path: string): NameParts {
  const [stem, pattern] = [withoutExtension(path), withoutExtension(config.text("new_post_name")) || ":title"];
  return { title: slugize(stem, 0), ...new Permalink(pattern, { segments }).parse(stem) };
}

/** A YAML time with an offset, of which Hexo keeps the clock as it reads in UTC. */
const timeWithOffset = /:\d\d:\d\d(\.\d+)? *(Z|[+-]\d\d?(:\d\d)?)$/;

export function postPath(config: HexoConfig, document: Document, name: NameParts, date: DateTime): string {
  const { meta } = document;
  const own = textOf(meta.permalink);
  // Before Hexo 5, a post's own permalink replaced only the slug in the pattern, and not the whole path.
  const isOwnSlug = (config.version ?? 5) < 5;
  const slug = (isOwnSlug && own) || name.title;
  const title = textOf(meta.title);
  const categories = categoriesOf(document).at(-1);
  const values: Mapping = {
    ...mappingAt(config.values, "permalink_defaults"),
    ...meta,
    ...name,
    ...dateParts(timeWithOffset.test(textOf(meta.date)) ? date.toUTC() : date),
    // Hexo's own ids come from its database and differ from one build to the next, so the slug stands in for them.
    id: meta.id ?? slug,
    abbrlink: meta.abbrlink || abbrlinkOf(config, title),
    title: slug,
    name: lastPartOf(slug),
    post_title: slugize(title, 1),
    category: categories ? categorySlug(config, categories) : config.text("default_category"),
    hash: createHash("sha1").update(`${slug}${date.toUnixInteger()}`).digest("hex").slice(0, 12),
  };
  const path = own && !isOwnSlug ? decodeLeniently(own) : filled(config.text("permalink"), values);
  const needsFolder = flagAt(config.values, "post_asset_folder") && !path.endsWith(".html");
  return sitePath(config, needsFolder ? `${path}/` : path);
}

const givenNames = `year month day title name post_title category id hash abbrlink i_month i_day hour minute second
  timestamp`.split(/\s+/);

/** Any key of the metadata may be a placeholder. Hexo builds with one that no post has, and writes `undefined` for it. */
export function permalinkFaults(config: HexoConfig, folder: Folder): Problem[] {
  const namesIn = (key: string): string[] => [...config.text(key).matchAll(placeholder)].map(([, name = ""]) => name);
  const defaults = mappingAt(config.values, "permalink_defaults");
  const known = [...givenNames, ...namesIn("new_post_name"), ...Object.keys(defaults)];
  const isInPost = (name: string): boolean =>
    folder.files.some(
      (file) => below(config.posts, file) && /\.(md|markdown|html)$/.test(file) && folder.document(file)?.meta[name],
    );
  return namesIn("permalink")
    .filter((name) => !known.includes(name) && !isInPost(name))
    .map((name) => ({ file: configFile, ...warningAt(config.lineOf("permalink"), unknownPlaceholder(name, known)) }));
}

/** `path` is below the source folder. */
export function pagePath(config: HexoConfig, { meta }: Document, path: string): string {
  const own = decodeLeniently(textOf(meta.permalink));
  if (!own) return sitePath(config, `${withoutExtension(path)}.html`);
  return sitePath(config, own.endsWith("/") || posix.extname(own) ? own : `${own}.html`);
}

function sitePath({ values }: HexoConfig, path: string): string {
  const whole = posix.normalize(`/${path}`).replace(/\/index\.html$/, "/");
  return flagAt(values, "pretty_urls.trailing_html") === false ? whole.replace(/\.html$/, "") : whole;
}

/** The number that hexo-abbrlink would store in a post that has none yet: a checksum of its title. */
export function abbrlinkOf(config: HexoConfig, title: string): string {
  const sum = config.text("abbrlink.alg") === "crc32" ? crc32(title) : crc16(title);
  return sum.toString(config.text("abbrlink.rep") === "hex" ? 16 : 10);
}

/** CRC-16/ARC. */
function crc16(text: string): number {
  let sum = 0;
  for (const byte of Buffer.from(text)) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >> 1) ^ 0xa001 : sum >> 1;
  }
  return sum;
}
