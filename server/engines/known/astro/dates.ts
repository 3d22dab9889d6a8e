import type { Document } from "../../../content/document.js";
import { textOf } from "../../../content/metadata/text-of.js";
import type { MetadataEntry, Value } from "../../../content/metadata/values.js";

/** `07 12 2024`, which JavaScript reads with the month first. */
const spacedDate = /^(\d\d?) (\d\d?) (\d{4})$/;

export const isDate = (value: Value | undefined): boolean => /^\d{4}-\d\d-\d\d([T ]\d|$)/.test(textOf(value));

const holdsDate = ({ key, value }: MetadataEntry): boolean =>
  !/updat|modif|edit|expir|end|until/i.test(key) && isDate(value);

/** The post waits for each date under `keys`, which a route's filter compares with the time, or ends at it. */
export function withFilterDates(document: Document, keys: readonly string[]): Document {
  const compared = document.entries.filter(
    ({ key, line }) => keys.includes(key) && !document.dates.some((one) => one.line === line),
  );
  const written = ({ value, line }: MetadataEntry) => ({ text: textOf(value), line });
  const end = compared.find(({ key }) => /expir|unpublish|until/i.test(key));
  return {
    ...document,
    dates: [...document.dates, ...compared.filter((one) => one !== end && holdsDate(one)).map(written)],
    expires: document.expires ?? (end && written(end)),
  };
}

/** Each site's schema names its own key for the date, such as `dateTime` or `postedOn`. */
export function withAstroDates(document: Document): Document {
  const own = document.dates.length === 0 && document.entries.find(holdsDate);
  const dates = own ? [{ text: textOf(own.value), line: own.line }] : document.dates;
  return { ...document, dates: dates.map((date) => ({ ...date, text: date.text.replace(spacedDate, "$3-$1-$2") })) };
}
