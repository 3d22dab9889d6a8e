// A file's metadata as Pelican puts it together, from the config, the file's path and its own header.
import type { Document } from "../../../content/document.js";
import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { below, compareText, isWithin, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { fromTop } from "../../kit/paths.js";
import type { PelicanConfig } from "./config.js";
import type { PelicanKind } from "./files.js";
import { pythonRegExp } from "./python-strings.js";
import { slugify } from "./slugs.js";

const inLowerCase = (entries: readonly (readonly [string, Value])[]): Mapping =>
  Object.fromEntries(entries.map(([key, value]) => [key.toLowerCase(), value]));

/** What EXTRA_PATH_METADATA says of a path below the content folder, or of the folders that it lies in. */
export function extraMetadata(config: PelicanConfig, path: string): Mapping {
  const entries = Object.entries(config.mapping("EXTRA_PATH_METADATA"))
    .filter(([place]) => isWithin(fromTop(place), path))
    .sort(([a], [b]) => compareText(a, b));
  return inLowerCase(entries.flatMap(([, meta]) => (isMapping(meta) ? Object.entries(meta) : [])));
}

/** All that does not come from the file's own header. */
function inheritedMetadata(config: PelicanConfig, file: string): Mapping {
  const path = below(config.content, file) ?? file;
  const named = (setting: string, text: string): [string, string][] => {
    const groups = pythonRegExp(config.text(setting), "y")?.exec(text)?.groups;
    return Object.entries(groups ?? {}).filter(([, value]) => value !== undefined);
  };
  const folder = lastPartOf(parentOf(path));
  return {
    ...inLowerCase(Object.entries(config.mapping("DEFAULT_METADATA"))),
    ...extraMetadata(config, path),
    ...(folder && config.value("USE_FOLDER_AS_CATEGORY") ? { category: folder } : {}),
    ...inLowerCase(named("PATH_METADATA", path)),
    ...inLowerCase(named("FILENAME_METADATA", withoutExtension(lastPartOf(path)))),
  };
}

/** Pelican drops these when they are empty, so that the inherited value stands. */
const neverEmpty = /^(tags|status|category|authors?|slug|date)$/i;

/** The names in a value, which are separated by semicolons if it has any, and otherwise by commas. */
export const namesIn = (value: Value | undefined): string[] =>
  itemsOf(value, !isList(value) && textOf(value).includes(";") ? /;/ : /,/);

/** An article or a page, with Pelican's defaults for what its metadata leaves out. */
export interface PelicanContent {
  readonly file: string;
  readonly kind: PelicanKind;
  readonly inherited: Mapping;
  /** Its own header over what it inherits, with the keys in lower case. */
  readonly meta: Mapping;
  readonly status: string;
  readonly slug: string;
  readonly language: string;
  readonly category: string;
  readonly authors: readonly string[];
}

export function contentOf(
  config: PelicanConfig,
  file: string,
  kind: PelicanKind,
  { entries }: Document,
): PelicanContent {
  const inherited = inheritedMetadata(config, file);
  const own = entries.filter(({ key, value }) => !(neverEmpty.test(key) && textOf(value) === ""));
  // Of a key that is given twice, the first counts.
  const meta = { ...inherited, ...inLowerCase(own.map(({ key, value }) => [key, value] as const).reverse()) };
  const name = withoutExtension(lastPartOf(file));
  const slugSource = config.text("SLUGIFY_SOURCE") === "basename" ? name : textOf(meta.title);
  const authors = [...itemsOf(meta.author), ...namesIn(meta.authors)];
  return {
    file,
    kind,
    inherited,
    meta,
    status: Object.hasOwn(meta, "status") ? textOf(meta.status).toLowerCase() : "published",
    slug: textOf(meta.slug) || slugify(config, slugSource) || name,
    language: textOf(meta.lang).toLowerCase() || config.language,
    category: textOf(meta.category) || config.text("DEFAULT_CATEGORY"),
    authors: authors.length > 0 ? authors : itemsOf(config.text("AUTHOR")),
  };
}

/**
 * The language of each translation, by its file. A translation has the slug of a file in the default language. Pelican
 * lists any other file as an ordinary post, whatever its language.
 */
export function findTranslations(config: PelicanConfig, published: readonly PelicanContent[]): Map<string, string> {
  const originals = new Set(published.filter(({ language }) => language === config.language).map(translationKeyOf));
  const found = published.filter((one) => one.language !== config.language && originals.has(translationKeyOf(one)));
  return new Map(found.map(({ file, language }) => [file, language]));
}

export const translationKeyOf = ({ kind, slug }: PelicanContent): string => `${kind} ${slug}`;
