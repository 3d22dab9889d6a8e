import type { Document } from "../../../content/document.js";
import { textOf } from "../../../content/metadata/text-of.js";
import type { Entry } from "../../../content/metadata/values.js";

/** `07 12 2024`, which JavaScript reads with the month first. */
const spacedDate = /^(\d\d?) (\d\d?) (\d{4})$/;

const holdsDate = ({ key, value }: Entry): boolean =>
  !/updat|modif|edit|expir|end/i.test(key) && /^\d{4}-\d\d-\d\d([T ]\d|$)/.test(textOf(value));

/** Each site's schema names its own key for the date, such as `dateTime` or `postedOn`. */
export function withAstroDates(document: Document): Document {
  const own = document.dates.length === 0 && document.entries.find(holdsDate);
  const dates = own ? [{ text: textOf(own.value), line: own.line }] : document.dates;
  return { ...document, dates: dates.map((date) => ({ ...date, text: date.text.replace(spacedDate, "$3-$1-$2") })) };
}
