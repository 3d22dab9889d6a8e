import { type DateSettings, parseDate } from "../../content/dates.js";
import type { Written } from "../../content/metadata/fields.js";
import { type Fault, quoted, warningAt } from "../../content/problem.js";
import type { Facts } from "./facts.js";
import { dateInPath } from "./name-from-file.js";

export interface Dated {
  readonly date: number | undefined;
  readonly faults: readonly Fault[];
}

/** The first of `candidates` that is a date, and a warning for each one before it. */
export function firstDate(candidates: readonly Written[], settings: DateSettings): Dated {
  const faults: Fault[] = [];
  for (const { text, line } of candidates) {
    const date = parseDate(text, settings);
    if (typeof date === "number") return { date, faults };
    // The day is clear even so, and dropping it could publish a scheduled post early.
    const [, local, zone = ""] = /^(.*\d:\d\d.*?)\s+([A-Z]{2,5})$/.exec(text.slice(0, 100)) ?? [];
    const nearly = local && parseDate(local, settings);
    if (typeof nearly === "number") {
      const message = `the zone ${quoted(zone)} is not known, so the blog's was used; write an offset such as +0530`;
      return { date: nearly, faults: [...faults, warningAt(line, message)] };
    }
    const message =
      date === "ambiguous"
        ? "can be read day first or month first; set dateOrder to dmy or mdy in the config, or write it like 2026-03-14"
        : "is not a date; write it like 2026-03-14";
    faults.push(warningAt(line, `${quoted(text)} ${message}`));
  }
  return { date: undefined, faults };
}

/** The date that the author gave a post: in its metadata, its file name or its own URL. */
export function statedDate(
  { dates = [], permalink }: Facts,
  fileDate: string | undefined,
  settings: DateSettings,
): Dated {
  const inUrl = permalink && dateInPath(permalink.text);
  const candidates = [...dates];
  if (fileDate) candidates.push({ text: fileDate, line: 1 });
  if (inUrl) candidates.push({ text: inUrl, line: permalink.line });
  return firstDate(candidates, settings);
}
