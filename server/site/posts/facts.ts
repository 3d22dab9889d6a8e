import { detached } from "../../base/detached.js";
import type { Document } from "../../content/document.js";
import { wordingOf } from "../../content/wording.js";

/** The little that must be known of every past version: whether it was public, under what name, and what it said. */
export type Facts = Partial<
  Pick<Document, "title" | "draft" | "heldBy" | "unreadable" | "slug" | "permalink" | "dates" | "expires">
> & {
  readonly wording?: number;
};

/** To be raised whenever a release reads some file's facts differently. */
export const factsFormat = "8";

export function factsIn(document: Document): Facts {
  const { draft, heldBy, unreadable, slug, permalink, dates, expires } = document;
  const [wording, title] = [wordingOf(document), document.title && detached(document.title)];
  if (!draft && !unreadable && !slug && !permalink && !expires && dates.length === 0) return { title, wording };
  return { title, draft, heldBy, unreadable, slug, permalink, dates, expires, wording };
}
