import { itemsOf, textOf } from "./text-of.js";
import { canonicalKey, isMapping, type MetadataEntry, type Value } from "./values.js";

export interface SeriesFields {
  readonly names: readonly string[];
  readonly order: number | undefined;
}

/** The keys to read it from. Hugo, Zola and their themes also put it in the last three. */
export const seriesKeys = ["series", "taxonomies.series", "taxonomies", "params", "extra"];
export const seriesOrderKeys = ["seriesorder", "seriesweight", "seriesindex", "seriespart"];

function asNumber(value: Value | undefined): number | undefined {
  const number = Number.parseFloat(textOf(value));
  return Number.isFinite(number) ? number : undefined;
}

export function readSeries(
  entries: readonly MetadataEntry[],
  orders: readonly MetadataEntry[],
): SeriesFields | undefined {
  const sections = entries
    .map(({ key, value }): Value => (canonicalKey(key).endsWith("series") ? { series: value } : value))
    .filter(isMapping);
  const names = sections.flatMap(({ series }) => (typeof series === "boolean" ? [] : itemsOf(series)));
  if (names.length === 0) return undefined;
  const nested = sections.flatMap(Object.entries).filter(([key]) => seriesOrderKeys.includes(canonicalKey(key)));
  return { names, order: asNumber(orders[0]?.value ?? nested[0]?.[1]) };
}
