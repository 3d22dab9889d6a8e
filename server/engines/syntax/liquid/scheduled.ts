import { lastZone, latestReading } from "../../../content/dates.js";
import type { Document } from "../../../content/document.js";

/** The last instant that a date could mean anywhere on earth, or 0 if the text is no date. */
export const latestAnywhere = (text: string): number => latestReading(text, lastZone) ?? 0;

/** Whether a page's day may be yet to come somewhere on earth, so that no menu may name it. */
export const isScheduled = ({ dates }: Pick<Document, "dates">): boolean =>
  dates.some(({ text }) => latestAnywhere(text) > Date.now());
