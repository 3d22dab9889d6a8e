import { memo } from "../base/memo.js";
import type { Config } from "../content/config.js";

const styles: ReadonlyMap<string, Intl.DateTimeFormatOptions> = new Map<string, Intl.DateTimeFormatOptions>([
  // nabe's four, which are .NET's.
  ["d", { year: "numeric", month: "numeric", day: "numeric" }],
  ["D", { dateStyle: "full" }],
  ["f", { dateStyle: "full", timeStyle: "short" }],
  ["F", { dateStyle: "full", timeStyle: "medium" }],
  ["short", { dateStyle: "short" }],
  ["medium", { dateStyle: "medium" }],
  ["long", { dateStyle: "long" }],
  ["full", { dateStyle: "full" }],
  ["day", { month: "short", day: "numeric" }],
  ["month", { year: "numeric", month: "long" }],
  ["time", { dateStyle: "medium", timeStyle: "short" }],
]);

const formatters = memo((_config: Config) => new Map<string, Intl.DateTimeFormat>());

export function dateOptions(config: Config, style: string = config.format): Intl.DateTimeFormatOptions {
  const options = styles.get(style);
  if (!options) throw new Error(`"${style}" is not a date style (${[...styles.keys()].join(", ")})`);
  return { ...options, timeZone: config.timezone };
}

export function dateFormatter(config: Config, style: string = config.format): Intl.DateTimeFormat {
  // English comes second so that an unknown language does not fall back to the machine's own.
  const formatter =
    formatters(config).get(style) ?? new Intl.DateTimeFormat([config.culture, "en"], dateOptions(config, style));
  formatters(config).set(style, formatter);
  return formatter;
}
