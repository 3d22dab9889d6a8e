import { DateTime, FixedOffsetZone, IANAZone, type Zone } from "luxon";
import { memoByText } from "../base/memo.js";

export type DateOrder = "dmy" | "mdy";

export interface DateSettings {
  readonly timezone: string;
  /** Month names are understood in this language and in English. */
  readonly culture: string;
  readonly dateOrder: DateOrder | undefined;
}

type Day = { year: number; month: number; day: number };

// Only abbreviations with one common meaning, or one that RFC 2822 gives them.
const zoneHours = new Map(
  Object.entries({
    ...{ z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, msk: 3 },
    ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
    ...{ jst: 9, kst: 9, aest: 10, aedt: 11, nzst: 12, nzdt: 13 },
  }),
);

const clock =
  /(?:t|\s|^)(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\b\.?)?|\s*([ap])\.?m\b\.?)(?![\d:])/i;
const zoneAfterClock = /^\s*(?:(?:gmt|utc)?\s*([+-])(\d{1,2})(?::?(\d\d))?(?!\d)(?:\s*[a-z]{3,5}\b)?|([a-z][\w/+-]*))/i;
const dayFirstOrSecond = /^(\d{1,2})([/.-]) ?(\d{1,2})\2 ?(\d{4})(?!\d)/;

/** A time after a day, with single digits or with dots or an `h` for its colons: `0:0:0`, `9.00`, `9h30`. */
const looseClock =
  /(?<=\d(?:T|[,日]? +(?:at +)?))(\d{1,2})([:.h])(\d{1,2})(?:\2(\d{1,2}))?(?![\d.]*\d{4}$|\d)(?=$|[\s+.Zap-])/i;

export function withRegularClock(written: string): string {
  return written.replace(
    looseClock,
    (all, hour: string, mark: string, minute: string, second: string | undefined, at: number) => {
      const followsWholeDay = /\d{4}/.test(written.slice(0, at)) && /\d\D+\d/.test(written.slice(0, at));
      const isDay = mark === "." && /\.\s*$/.test(written.slice(0, at));
      const parts = [hour, minute.padStart(2, "0"), ...(second ? [second.padStart(2, "0")] : [])];
      return followsWholeDay && !isDay ? parts.join(":") : all;
    },
  );
}

/** An instant in milliseconds; "ambiguous" for 3/1/2025 without a `dateOrder`; undefined for anything that is no date. */
export function parseDate(written: string, settings: DateSettings): number | "ambiguous" | undefined {
  if (written.length > 100) return undefined;
  const text = withRegularClock(written)
    .normalize("NFKC")
    .replace(/\([^)]*\)/g, " ")
    .replaceAll("−", "-");
  const time = clock.exec(text);
  let zone: Zone | string = settings.timezone;
  let dayText = text.replace(/\s+(gmt|utc)\s*$/i, () => {
    zone = "utc";
    return "";
  });
  if (time) {
    const after = text.slice(time.index + time[0].length);
    const named = zoneAfterClock.exec(after);
    const found = named ? readZone(named) : zone;
    if (!found) return undefined;
    zone = found;
    dayText = `${text.slice(0, time.index)} ${after.slice(named?.[0].length ?? 0)}`;
  }
  const day = readDay(dayText.trim().replace(/,$|\s+(at|@|-)$/i, ""), settings);
  if (typeof day !== "object") return day;

  const [, hour = "0", minute = "0", second = "0", fraction = "0"] = time ?? [];
  const half = (time?.[5] ?? time?.[6])?.toLowerCase();
  if (half && Number(hour) > 12) return undefined;
  const instant = DateTime.fromObject(
    {
      ...day,
      hour: half ? (Number(hour) % 12) + (half === "p" ? 12 : 0) : Number(hour),
      minute: Number(minute),
      second: Number(second),
      millisecond: Number(fraction.padEnd(3, "0").slice(0, 3)),
    },
    { zone },
  );
  // Hugo writes year 1 for "no date".
  return instant.isValid && day.year >= 1000 ? instant.toMillis() : undefined;
}

/** The last instant that a text which is no clear date could mean; undefined if it holds nothing like a year. */
export function latestReading(written: string, settings: DateSettings): number | undefined {
  const text = written.slice(0, 200).normalize("NFKC").trim();
  const readings = (["dmy", "mdy"] as const).map((dateOrder) => parseDate(text, { ...settings, dateOrder }));
  const instants = readings.filter((reading) => typeof reading === "number");
  if (instants.length > 0) return Math.max(...instants);
  if (/^\d{10}(\d{3})?$/.test(text)) return Number(text.padEnd(13, "0"));

  const [, shortYear] = /^\d\d?[/.-]\d\d?[/.-](\d\d)(?!\d)/.exec(text) ?? [];
  if (shortYear) return latestReading(text.replace(/(?<=^\d+\D\d+\D)/, "20"), settings);
  // The digits of a time zone's offset, such as +2000, are not taken for a year.
  const years = [...text.matchAll(/(?<![\d+]|:\d\d ?-)(?:19|[2-9]\d)\d\d(?=\D|$|\d{4})/g)].map(Number);
  if (years.length === 0) return undefined;
  const month = Number(/^\d{4}[-/.](\d\d?)(?!\d)/.exec(text)?.[1]);
  const start = DateTime.fromObject({ year: Math.max(...years) }, { zone: settings.timezone });
  return start.plus({ months: month >= 1 && month <= 12 ? month : 12 }).toMillis();
}

/** The order that a date such as 24/12/2023 proves. */
export function provenOrder(written: string): DateOrder | undefined {
  const [, first, separator, second] = dayFirstOrSecond.exec(written) ?? [];
  if (separator === undefined || Number(first) > 12 === Number(second) > 12) return undefined;
  return Number(first) > 12 ? "dmy" : "mdy";
}

/** The calendar day of an instant in a time zone. */
export function dayOf(instant: number, timezone: string): Day {
  const offset = timezone === "UTC" ? 0 : IANAZone.create(timezone).offset(instant);
  const shifted = new Date(instant + offset * 60_000);
  return { year: shifted.getUTCFullYear(), month: shifted.getUTCMonth() + 1, day: shifted.getUTCDate() };
}

function readZone([, sign, hours, minutes = "0", name = ""]: RegExpExecArray): Zone | undefined {
  if (sign) {
    const offset = Number(hours) * 60 + Number(minutes);
    return offset <= 14 * 60 ? FixedOffsetZone.instance(sign === "-" ? -offset : offset) : undefined;
  }
  const known = zoneHours.get(name.toLowerCase());
  if (known !== undefined) return FixedOffsetZone.instance(known * 60);
  return name.includes("/") && IANAZone.isValidZone(name) ? IANAZone.create(name) : undefined;
}

function readDay(text: string, settings: DateSettings): Day | "ambiguous" | undefined {
  const yearFirst = /^(\d{4})(?:[-/.年년] ?(\d{1,2})[-/.月월] ?(\d{1,2})[日일.]?|(\d\d)(\d\d))$/.exec(text);
  if (yearFirst) {
    const [, year, month = yearFirst[4], day = yearFirst[5]] = yearFirst;
    return { year: Number(year), month: Number(month), day: Number(day) };
  }
  const numeric = dayFirstOrSecond.exec(text);
  if (numeric?.[0] === text) {
    const [first, second, year] = [Number(numeric[1]), Number(numeric[3]), Number(numeric[4])];
    // Those who write dates with dots put the day first.
    const usual = numeric[2] === "." || first === second || first > 12 ? "dmy" : undefined;
    const order = provenOrder(text) ?? settings.dateOrder ?? usual;
    if (!order) return "ambiguous";
    return order === "dmy" ? { year, month: second, day: first } : { year, month: first, day: second };
  }
  const numbers = text.match(/\d+/g) ?? [];
  const year = numbers.find((number) => number.length === 4);
  const day = numbers.find((number) => number.length <= 2);
  const names = monthNames(settings.culture);
  // The last match, because a weekday comes first and can look like a month: "mar." is Tuesday in French.
  const month = (text.toLowerCase().match(/[\p{L}\p{M}]+/gu) ?? []).flatMap((word) => names.get(word) ?? []).at(-1);
  return numbers.length === 2 && year && day && month ? { year: Number(year), month, day: Number(day) } : undefined;
}

const monthNames = memoByText((culture): Map<string, number> => {
  const names = new Map([["sept", 9]]);
  for (const locale of [culture, "en"]) {
    for (const style of ["long", "short"] as const) {
      // With a day beside it, so that languages which decline month names give the form used in dates.
      const format = new Intl.DateTimeFormat(locale, {
        day: "numeric",
        month: style,
        timeZone: "UTC",
        calendar: "gregory",
      });
      for (let month = 1; month <= 12; month++) {
        const name = format.formatToParts(Date.UTC(2001, month - 1, 15)).find((part) => part.type === "month");
        if (name) names.set(name.value.toLowerCase().replace(".", ""), month);
      }
    }
  }
  return names;
});

/** For code that does not know the blog's time zone. A date that has passed in this zone has passed in every one. */
export const lastZone: DateSettings = { timezone: "Etc/GMT+12", culture: "en", dateOrder: undefined };
