import { memoByText } from "../../base/memo.js";
import type { Fault } from "../problem.js";

export type Value = string | number | boolean | null | readonly Value[] | Mapping;

export interface Mapping {
  readonly [key: string]: Value;
}

export interface MetadataEntry {
  /** As written. */
  readonly key: string;
  readonly value: Value;
  readonly line: number;
}

/** What one form of metadata gave. An error among the faults means that it cannot be read. */
export interface Metadata {
  readonly entries: readonly MetadataEntry[];
  readonly faults: readonly Fault[];
}

export const isList = (value: Value | undefined): value is readonly Value[] => Array.isArray(value);

export function isMapping(value: Value | undefined): value is Mapping {
  return typeof value === "object" && value !== null && !isList(value);
}

/** An unquoted word becomes a number or boolean only if it prints back the same, so `1.10` and `No` stay as typed. */
export function plainValue(text: string): Value {
  if (text === "" || text === "~" || text === "null") return null;
  if (text === "true" || text === "false") return text === "true";
  const number = Number(text);
  return Number.isFinite(number) && String(number) === text ? number : text;
}

/** Keys match in any letter case, and `pub_date` is `pubDate`. */
export const canonicalKey = memoByText((key) => key.toLowerCase().replace(/[_-]/g, ""), 2000);

/** What metadata holds under any of these canonical keys. */
export function valueUnder(meta: Mapping, ...keys: readonly string[]): Value | undefined {
  return Object.entries(meta).find(([key]) => keys.includes(canonicalKey(key)))?.[1];
}
