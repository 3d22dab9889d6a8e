// `cascade` in a folder's `_index.md` gives default metadata to the posts below it. Other engines have their own rules.

import { memo } from "../../base/memo.js";
import { present } from "../../base/present.js";
import { type Document, metaOf } from "../../content/document.js";
import { type Fields, readFields } from "../../content/metadata/fields.js";
import { canonicalKey, isMapping, type MetadataEntry, valueUnder } from "../../content/metadata/values.js";
import { isError, quoted, warningAt } from "../../content/problem.js";
import { foldersUpFrom, joinPath, parentOf } from "../../files/file-paths.js";
import type { Files } from "../../files/tree.js";
import type { Revision } from "../../git/history/file-revisions.js";
import type { Site } from "../site.js";
import type { Source, Sources } from "./sources.js";

export const mayCascade = (file: string): boolean => /(?:^|\/)_index\.\w+$/.test(file);

/** These keys never cascade, since they name one post, and its URL may be made from them. */
const ownKeys = /^(?:title|slug|permalink|path|url|aliases|redirectfrom|date|cascade|target)$/;

const asDraft: MetadataEntry = { key: "draft", value: true, line: 1 };

function hides(entry: MetadataEntry): boolean {
  const { draft, unlisted, dates, expires, history } = readFields([entry]);
  return draft || unlisted || dates.length > 0 || expires !== undefined || history !== undefined;
}

/** A cascade that cannot be read may have hidden its posts, so it counts as hiding them. */
const defaultsIn = memo(({ entries, faults, unreadable, draft, bodyBytes }: Document): MetadataEntry[] => {
  const { value } = entries.findLast(({ key }) => canonicalKey(key) === "cascade") ?? {};
  const isDoubtful = unreadable || faults.some((fault) => isError(fault) || /not valid/.test(fault.message));
  if (isDoubtful && (value !== undefined || /^\W*cascade\b/m.test(bodyBytes.toString()))) return [asDraft];
  return (
    [value]
      .flat()
      .filter(isMapping)
      .flatMap((defaults) => Object.entries(defaults))
      .flatMap(([key, value]) => (ownKeys.test(canonicalKey(key)) ? [] : { key, value, line: 1 }))
      .map((entry) => (readFields([entry]).draft ? asDraft : entry))
      // What a draft says is not for readers.
      .filter((entry) => !draft || hides(entry))
  );
});

/**
 * The defaults that a post takes from `indexes`, which come nearest first. Its own value wins, unless it is left blank.
 */
function defaultsFor(own: Document, indexes: readonly Document[]): Map<string, MetadataEntry> {
  const defaults = new Map(
    indexes
      .toReversed()
      .flatMap(defaultsIn)
      .map((entry) => [canonicalKey(entry.key), entry]),
  );
  for (const { key, value } of own.entries) if (value !== null && value !== "") defaults.delete(canonicalKey(key));
  return defaults;
}

/** The `_index` that has a cascade, by its folder. */
type Cascades = ReadonlyMap<string, Source>;

const cascadesOf = new WeakMap<Sources, Cascades>();
/** The source as its own file gives it, and the cascades that went into another. */
const origins = new WeakMap<Source, { readonly bare: Source; readonly indexes: readonly Source[] }>();

export const withoutCascade = (source: Source): Source => origins.get(source)?.bare ?? source;

const foldersAbove = (file: string): string[] => [...foldersUpFrom(parentOf(file)), ""];

function cascaded(cascades: Cascades, bare: Source, earlier?: Source): Source {
  const isPost = bare.kind === "article" || bare.kind === "page";
  const indexes = isPost ? present(foldersAbove(bare.file).map((folder) => cascades.get(folder))) : [];
  if (indexes.length === 0) return bare;
  const known = earlier && origins.get(earlier);
  if (
    known?.bare === bare &&
    indexes.length === known.indexes.length &&
    indexes.every((one, at) => one === known.indexes[at])
  )
    return earlier ?? bare;

  const own = bare.document;
  const defaults = defaultsFor(
    own,
    indexes.map(({ document }) => document),
  );
  const entries = [...defaults.values(), ...own.entries.filter(({ key }) => !defaults.has(canonicalKey(key)))];
  const fields = readFields(entries);
  const from = quoted(indexes.find(({ document }) => readFields(defaultsIn(document)).draft)?.file ?? "");
  const held = warningAt(
    1,
    `held back by the cascade in ${from}; to publish it, write draft: false, or change that file`,
  );
  const document: Document = {
    ...own,
    ...fields,
    title: own.title,
    draft: own.draft || fields.draft,
    heldBy: own.heldBy ?? (fields.draft && !own.draft ? held : undefined),
    faults: own.faults,
    meta: metaOf(entries),
    entries,
  };
  const source = { ...bare, document };
  origins.set(source, { bare, indexes });
  return source;
}

/** Applies the cascades to `sources`, which are as their own files give them. */
export function withCascades(sources: Sources, files: Files, previous: Sources | undefined): Sources {
  const cascades = new Map<string, Source>();
  // An editor that saves in place empties the file first, which must not unveil the posts below it.
  for (const [folder, index] of (previous && cascadesOf.get(previous)) ?? [])
    if (files.get(index.file)?.size === 0) cascades.set(folder, index);
  for (const source of sources.values())
    if (source.kind === "introduction" && mayCascade(source.file) && defaultsIn(source.document).length > 0)
      cascades.set(parentOf(source.file), source);
  if (cascades.size === 0) return sources;
  const all = new Map([...sources].map(([file, source]) => [file, cascaded(cascades, source, previous?.get(file))]));
  cascadesOf.set(all, cascades);
  return all;
}

/** Applies today's cascades to one source, such as a past version or a text that is being typed. */
export function withCascade({ sources }: Pick<Site, "sources">, source: Source): Source {
  const cascades = cascadesOf.get(sources);
  return cascades ? cascaded(cascades, source) : source;
}

/** Hugo can aim a cascade at some of the pages below it. */
const isTargeted = ({ meta }: Document): boolean =>
  [valueUnder(meta, "cascade")].flat().some((one) => isMapping(one) && valueUnder(one, "target") !== undefined);

/** What the cascades gave a version, as they were in `commit`. */
export async function cascadedThen(
  { record, format }: Site,
  { path, blob }: Revision,
  commit: string,
): Promise<Fields | undefined> {
  if (!record) return undefined;
  const { history, past } = record;
  const indexes: Document[] = [];
  for (const folder of foldersAbove(path)) {
    for (const index of format.extensions.map((extension) => joinPath(folder, `_index${extension}`))) {
      const then = history.versionOf(index) && history.versionAt(commit, index)?.blob;
      const document = then ? await past.read(then, format.culture) : undefined;
      if (document && defaultsIn(document).some(hides) && (format.isOwn || !isTargeted(document)))
        indexes.push(document);
    }
  }
  if (indexes.length === 0) return undefined;
  const own = await past.read(blob, format.culture);
  return readFields(own ? [...defaultsFor(own, indexes).values()] : [asDraft]);
}
