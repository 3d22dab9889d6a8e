import { memo, memoByText } from "../base/memo.js";
import type { Config } from "../content/config.js";

const styles: ReadonlyMap<string, Intl.DateTimeFormatOptions> = new Map<string, Intl.DateTimeFormatOptions>([
  // These four styles come from the nabe blog engine, and are .NET's standard date formats.
  ["d", { year: "numeric", month: "numeric", day: "numeric" }],
  ["D", { dateStyle: "full" }],
  ["f", { dateStyle: "full", timeStyle: "short" }],
  ["F", { dateStyle: "full", timeStyle: "medium" }],
  ["short", { dateStyle: "short" }],
  ["medium", { dateStyle: "medium" }],
  ["long", { dateStyle: "long" }],
  ["full", { dateStyle: "full" }],
  // These are for the archives, whose URLs go by Gregorian months in every culture.
  ["day", { month: "short", day: "numeric", calendar: "gregory" }],
  ["month", { year: "numeric", month: "long", calendar: "gregory" }],
  ["time", { dateStyle: "medium", timeStyle: "short" }],
]);

export function dateOptions(config: Config, style: string = config.format): Intl.DateTimeFormatOptions {
  const options = styles.get(style);
  if (!options) throw new Error(`"${style}" is not a date style (${[...styles.keys()].join(", ")})`);
  return { ...options, timeZone: config.timezone };
}

const formatters = memo((config: Config) =>
  // English comes second so that an unknown language does not fall back to the machine's own.
  memoByText((style) => new Intl.DateTimeFormat([config.culture, "en"], dateOptions(config, style))),
);

export const dateFormatter = (config: Config, style: string = config.format): Intl.DateTimeFormat =>
  formatters(config)(style);
