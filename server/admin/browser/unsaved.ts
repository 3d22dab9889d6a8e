import { start } from "./start.js";

export interface Unsaved {
  /** The saved text that the typing started from, which a later save merges against. */
  readonly base: string;
  readonly text: string;
}

/** A post, in the live blog or in a proposal. */
export interface Place {
  readonly file: string;
  readonly branch: string | null;
}

const keyOf = ({ file, branch }: Place): string => `donabe ${start.admin}${branch ? `?${branch}` : ""} ${file}`;

export function recall(place: Place): Unsaved | undefined {
  try {
    return JSON.parse(localStorage.getItem(keyOf(place)) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** False if the browser has no room, or forbids it. */
export function keep(place: Place, unsaved: Unsaved | undefined): boolean {
  try {
    if (unsaved) localStorage.setItem(keyOf(place), JSON.stringify(unsaved));
    else localStorage.removeItem(keyOf(place));
    return true;
  } catch {
    return !unsaved;
  }
}
