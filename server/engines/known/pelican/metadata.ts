// A file's metadata as Pelican puts it together, from the config, the file's path and its own header.
import type { Document } from "../../../content/document.js";
import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { below, compareText, isWithin, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { fromTop } from "../../kit/paths.js";
import type { PelicanConfig } from "./config.js";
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
export function inheritedMetadata(config: PelicanConfig, file: string): Mapping {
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

export function metadataOf(config: PelicanConfig, file: string, document: Document): Mapping {
  const own = document.entries.filter(({ key, value }) => !(neverEmpty.test(key) && textOf(value) === ""));
  // Of a key that is given twice, the first counts.
  return {
    ...inheritedMetadata(config, file),
    ...inLowerCase(own.map(({ key, value }) => [key, value] as const).reverse()),
  };
}

/** Semicolons part the names if there is one, and commas otherwise. */
export const namesIn = (value: Value | undefined): string[] =>
  itemsOf(value, !isList(value) && textOf(value).includes(";") ? /;/ : /,/);

export function authorsOf(config: PelicanConfig, meta: Mapping): string[] {
  const names = [...itemsOf(meta.author), ...namesIn(meta.authors)];
  return names.length > 0 ? names : itemsOf(config.text("AUTHOR"));
}

export const statusOf = (meta: Mapping): string =>
  Object.hasOwn(meta, "status") ? textOf(meta.status).toLowerCase() : "published";

export const categoryOf = (config: PelicanConfig, meta: Mapping): string =>
  textOf(meta.category) || config.text("DEFAULT_CATEGORY");

export const languageOf = (config: PelicanConfig, meta: Mapping): string =>
  (textOf(meta.lang) || config.text("DEFAULT_LANG")).toLowerCase();

export function slugOf(config: PelicanConfig, file: string, meta: Mapping): string {
  const name = withoutExtension(lastPartOf(file));
  const source = config.text("SLUGIFY_SOURCE") === "basename" ? name : textOf(meta.title);
  return textOf(meta.slug) || slugify(config, source) || name;
}
