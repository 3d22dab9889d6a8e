import type { Document } from "../../content/document.js";

/** The little that must be known of every past version: whether it was public, and under what name. */
export type Facts = Partial<Pick<Document, "draft" | "unreadable" | "slug" | "permalink" | "dates">>;

/** To be raised whenever a release reads some file's facts differently. */
export const factsFormat = "2";

const noFacts: Facts = {};

export function factsIn({ draft, unreadable, slug, permalink, dates }: Document): Facts {
  if (!draft && !unreadable && !slug && !permalink && dates.length === 0) return noFacts;
  return { draft, unreadable, slug, permalink, dates };
}
