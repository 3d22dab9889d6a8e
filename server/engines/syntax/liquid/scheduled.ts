import { latestReading } from "../../../content/dates.js";
import type { Document } from "../../../content/document.js";

/** Whether a page's day may be yet to come somewhere on earth, so that no menu may name it. */
export function isScheduled({ dates }: Document): boolean {
  const settings = { timezone: "Etc/GMT+12", culture: "en", dateOrder: undefined };
  return dates.some(({ text }) => (latestReading(text, settings) ?? 0) > Date.now());
}
