import { type DateSettings, latestReading, parseDate, withRegularClock } from "../../content/dates.js";
import type { WrittenText } from "../../content/metadata/fields.js";
import { yesOrNo } from "../../content/metadata/text-of.js";
import { type Fault, quoted, warningAt } from "../../content/problem.js";
import { dateInPath } from "./name-from-file.js";
import type { Facts } from "./past-versions.js";

interface Dated {
  readonly date: number | undefined;
  readonly faults: readonly Fault[];
}

/** The first of `candidates` that is a date, and a warning for each one before it. */
export function firstDate(candidates: readonly WrittenText[], settings: DateSettings): Dated {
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

interface Timing extends Dated {
  /** When the post may appear, by its stated dates. */
  readonly from: number;
  /** The reason, if `from` is later than the post's date. */
  readonly heldBy: Fault | undefined;
}

/** Whether format 1, which knew fewer keys and clocks, would have tried to read this as a post's date. */
export const isFormat1Date = ({ key = "date", text }: WrittenText): boolean =>
  ["date", "pubdate", "publishdate", "published"].includes(key) && withRegularClock(text) === text;

/** A post waits until no reading of its date is in the future, and for a day of publication that is given apart. */
export function timingOf(facts: Facts, fileDate: string | undefined, settings: DateSettings): Timing {
  const { date, faults } = statedDate(facts, fileDate, settings);
  const { dates = [] } = facts;
  const [first, ...others] = dates;
  // In the usual case `date` is the first of them, and a writer needs no telling that it schedules the post.
  const isUsual =
    !first || (isFormat1Date(first) && (faults.length === 0 || firstDate([first], settings).date !== undefined));
  let from = (isUsual ? date : undefined) ?? -Infinity;
  let heldBy: Fault | undefined;
  const inName = fileDate ? [{ text: fileDate, line: 1 }] : [];
  for (const { text, line } of isUsual ? others : [...dates, ...inName]) {
    const clear = firstDate([{ text, line }], settings).date;
    const until = clear ?? latestReading(text, settings);
    if (until === undefined || until <= from) continue;
    const why =
      clear === undefined
        ? "may lie in the future; write it like 2026-03-14"
        : "lies in the future; change it to publish sooner";
    from = until;
    heldBy = warningAt(line, `held back until ${new Date(until).toISOString()}, because ${quoted(text)} ${why}`);
  }
  return { date, faults, from: Math.max(from, date ?? from), heldBy };
}

/** The instant from which a `history` setting lets readers see versions. One that cannot be read shows none. */
export function historyStart(
  setting: WrittenText | undefined,
  settings: DateSettings,
): { from: number; faults: readonly Fault[] } {
  const answer = setting ? yesOrNo(setting.text) : true;
  if (!setting || answer !== undefined) return { from: answer ? -Infinity : Infinity, faults: [] };
  const date = parseDate(setting.text, settings);
  if (typeof date === "number") return { from: date, faults: [] };
  const message = `history cannot be ${quoted(setting.text)}, so every version is hidden; write true, false or a date like 2026-03-14`;
  return { from: Infinity, faults: [warningAt(setting.line, message)] };
}

interface Expiry {
  readonly at: number;
  /** The warning to give once the expiry date has passed. */
  readonly endedBy: Fault | undefined;
  readonly faults: readonly Fault[];
}

const noExpiry: Expiry = { at: Infinity, endedBy: undefined, faults: [] };

/** When a post stops being public. If that cannot be read, it has. `byEngine` is the engine's own, and needs no explaining. */
export function expiryOf({ expires }: Facts, byEngine: string | undefined, settings: DateSettings): Expiry {
  const written = byEngine === undefined ? expires : { text: byEngine, line: 1 };
  if (!written) return noExpiry;
  const { date } = firstDate([written], settings);
  const held = (why: string): Fault =>
    warningAt(written.line, `held back, because its expiry ${quoted(written.text)} ${why}`);
  if (date === undefined)
    return { at: -Infinity, endedBy: undefined, faults: [held("is not a date; write it like 2026-03-14")] };
  const endedBy = held("has passed; change or remove that line to publish it, or add draft: true");
  return { at: date, endedBy: byEngine === undefined ? endedBy : undefined, faults: [] };
}
