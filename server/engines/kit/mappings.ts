import { type Document, metaOf } from "../../content/document.js";
import { readFields } from "../../content/metadata/fields.js";
import { textOf, yesOrNo } from "../../content/metadata/text-of.js";
import { canonicalKey, isList, isMapping, type Mapping, type Value } from "../../content/metadata/values.js";

/** The value at a path such as `params.author.name`. A key that is not there as spelled matches in any letter case. */
export function valueAt(top: Value | undefined, path: string): Value | undefined {
  return path.split(".").reduce<Value | undefined>((value, key) => {
    if (!isMapping(value)) return undefined;
    const found = Object.hasOwn(value, key)
      ? key
      : Object.keys(value).find((one) => one.toLowerCase() === key.toLowerCase());
    return found === undefined ? undefined : value[found];
  }, top);
}

/** The text at the first of `paths` that has one. */
export function textAt(top: Value | undefined, ...paths: readonly string[]): string | undefined {
  return paths.map((path) => textOf(valueAt(top, path))).find(Boolean);
}

/** Like `textAt`, but gives a number. A text that is no number is kept, so that it can be reported. */
export function numberAt(top: Value | undefined, ...paths: readonly string[]): number | string | undefined {
  const text = textAt(top, ...paths);
  return text !== undefined && Number.isFinite(Number(text)) ? Number(text) : text;
}

export const flagAt = (top: Value | undefined, path: string): boolean | undefined => yesOrNo(textAt(top, path) ?? "");

export function mappingAt(top: Value | undefined, path: string): Mapping {
  const value = valueAt(top, path);
  return isMapping(value) ? value : {};
}

/** A lone value counts as a list of one. */
export function listAt(top: Value | undefined, path: string): readonly Value[] {
  const value = valueAt(top, path) ?? [];
  return isList(value) ? value : [value];
}

/** Key by key and at every depth; `over` wins. */
export function merged(under: Mapping, over: Mapping): Mapping {
  const entries = Object.entries(over).map(([key, value]): [string, Value] => {
    const other = Object.hasOwn(under, key) ? under[key] : undefined;
    return [key, isMapping(value) && isMapping(other) ? merged(other, value) : value];
  });
  return Object.fromEntries([...Object.entries(under), ...entries]);
}

/** The document as if `defaults` stood in its metadata, wherever that lacks their keys. */
export function withDefaults(document: Document, defaults: Mapping): Document {
  const own = new Set(document.entries.map(({ key }) => canonicalKey(key)));
  const added = Object.entries(defaults).filter(([key]) => !own.has(canonicalKey(key)));
  if (added.length === 0) return document;
  const entries = [...added.map(([key, value]) => ({ key, value, line: 1 })), ...document.entries];
  const fields = readFields(entries);
  return {
    ...document,
    ...fields,
    title: document.title ?? fields.title,
    // A document can be held back for a reason that is not in its metadata, and such a reason must be kept.
    ...(document.draft && document.heldBy && { draft: true, heldBy: document.heldBy }),
    entries,
    meta: metaOf(entries),
    faults: document.faults,
  };
}
