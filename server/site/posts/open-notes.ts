import type { Document } from "../../content/document.js";
import type { Site } from "../site.js";
import { embargoOf, expiryOf, statedDate } from "./stated-dates.js";
import { isPublic, stateOf } from "./visibility.js";

/** Whether a post may include a text that is no post itself. Its metadata hides it as it would hide a post. */
export function isOpenNote({ dates, catalog }: Site, note: Document): boolean {
  if (note.draft || note.unreadable) return false;
  const stated = statedDate(note, undefined, dates);
  const liveAt = Math.max(stated.date ?? -Infinity, embargoOf(note, undefined, stated, dates).until ?? -Infinity);
  return isPublic(
    stateOf({ markedState: "published", liveAt, endsAt: expiryOf(note, undefined, dates).at }, catalog.now),
  );
}
