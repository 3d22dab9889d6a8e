import type { Document } from "../../content/document.js";
import { wordingOf } from "../../content/wording.js";

/** The little that must be known of every past version: whether it was public, under what name, and what it said. */
export type Facts = Partial<Pick<Document, "draft" | "heldBy" | "unreadable" | "slug" | "permalink" | "dates">> & {
  readonly wording?: number;
};

/** To be raised whenever a release reads some file's facts differently. */
export const factsFormat = "4";

export function factsIn(document: Document): Facts {
  const { draft, heldBy, unreadable, slug, permalink, dates } = document;
  const wording = wordingOf(document);
  if (!draft && !unreadable && !slug && !permalink && dates.length === 0) return { wording };
  return { draft, heldBy, unreadable, slug, permalink, dates, wording };
}
