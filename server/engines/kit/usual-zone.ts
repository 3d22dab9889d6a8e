import type { Derived, Folder } from "../engine.js";
import { textAt } from "./mappings.js";

const offsetAtEnd = /\d:\d\d(?:\.\d+)? ?([+-]\d\d):?(\d\d)$/;
const zonesOffTheHour = new Map([
  ["+03:30", "Asia/Tehran"],
  ["+05:30", "Asia/Kolkata"],
  ["+05:45", "Asia/Kathmandu"],
  ["+09:30", "Australia/Darwin"],
]);

/**
 * For an engine that shows each date at its own offset, where donabe shows all in one zone. In UTC, a post of the early
 * morning or late evening would move to another day, so the commonest offset is taken if most dates have one.
 */
export function usualZone(folder: Folder, pages: readonly { readonly file: string }[]): Derived {
  const dates = pages.flatMap(({ file }) => textAt(folder.document(file)?.meta, "date") ?? []);
  const offsets = dates.flatMap((date) => offsetAtEnd.exec(date)?.slice(1).join(":") ?? []);
  const counts = new Map<string, number>();
  for (const one of offsets) counts.set(one, (counts.get(one) ?? 0) + 1);
  const [offset = ""] = (offsets.length * 2 > dates.length && [...counts].sort(([, a], [, b]) => b - a)[0]) || [];
  const hours = offset.endsWith(":00") ? Number.parseInt(offset, 10) : 0;
  // The names of these zones have the sign reversed.
  const value = hours === 0 ? zonesOffTheHour.get(offset) : `Etc/GMT${hours > 0 ? "-" : "+"}${Math.abs(hours)}`;
  return { value, from: "the offsets in the posts' dates" };
}
