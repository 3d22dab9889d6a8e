// Typed text is kept in the browser until it is saved. Each page keeps its own, so that two tabs lose nothing to each other.
// Any use of the storage may throw, since the browser can have no room or forbid it.

import { orUndefined } from "../../base/errors.js";
import type { PostRef, Typing } from "./requests.js";
import { start } from "./shown-post.js";

export interface KeptTyping extends Typing {
  readonly unanswered?: readonly string[];
}

interface Kept extends KeptTyping {
  /** The id of the post that the text was typed in, which tells it from a later post of the same name. */
  readonly id?: string;
  readonly time?: number;
}

const keyOfPost = ({ file, branch }: PostRef): string => `donabe ${start.admin}${branch ? `?${branch}` : ""} ${file}`;
const newName = (): string => crypto.getRandomValues(new Uint32Array(2)).join("-");
const pageName = newName();
const keyOf = (place: PostRef, name = pageName): string => `${keyOfPost(place)}\n${name}`;
/** The page that this tab showed before it was reloaded. */
const earlierName = orUndefined(() => {
  const name = sessionStorage.getItem("donabe page");
  sessionStorage.setItem("donabe page", pageName);
  return name;
});

/** What other pages have kept of a post: this tab's first, then the newest. */
function keptByOthers(place: PostRef): [key: string, kept: Kept][] {
  const keys = Object.keys(localStorage).filter(
    (key) => key.split("\n")[0] === keyOfPost(place) && key !== keyOf(place),
  );
  const rank = ([key, { time = 0 }]: [string, Kept]): number =>
    earlierName && key === keyOf(place, earlierName) ? Infinity : time;
  return keys
    .map((key): [string, Kept] => [key, JSON.parse(localStorage.getItem(key) ?? "{}")])
    .filter(([, { id }]) => !id || !place.id || id === place.id)
    .sort((a, b) => rank(b) - rank(a));
}

/**
 * Takes over one text that another page has kept and that is not among `shown`. Any further such texts stay in the
 * storage, under `to` if the post has moved there.
 */
export function recall(from: PostRef, shown: readonly string[], to = from): KeptTyping | undefined {
  return orUndefined(() => {
    const all = keptByOthers(from);
    const [first, ...rest] = all.filter(([, { text }]) => !shown.includes(text));
    if (first) localStorage.setItem(keyOf(to), JSON.stringify({ ...first[1], id: to.id }));
    const staying = new Map(rest.map(([key, kept]) => [keyOf(to, key.split("\n")[1] ?? newName()), kept]));
    for (const [key, kept] of staying) localStorage.setItem(key, JSON.stringify(kept));
    for (const [key] of all) if (!staying.has(key)) localStorage.removeItem(key);
    return first?.[1];
  });
}

export const hasOthers = (place: PostRef, shown: readonly string[]): boolean =>
  orUndefined(() => keptByOthers(place).some(([, { text }]) => !shown.includes(text))) ?? false;

/**
 * Stores the unsaved text in the browser, and gives false if that fails. With `isSetAside`, the text is stored as if
 * another page had typed it, and is the last to be recalled.
 */
export function keep(place: PostRef, typing: KeptTyping | undefined, isSetAside = false): boolean {
  const isDone = orUndefined(() => {
    if (!typing) localStorage.removeItem(keyOf(place));
    else
      localStorage.setItem(
        keyOf(place, isSetAside ? newName() : pageName),
        JSON.stringify({ ...typing, id: place.id, time: isSetAside ? -Date.now() : Date.now() }),
      );
    return true;
  });
  return isDone ?? !typing;
}

/** Another page cannot tell that this one is still open, and may take its text over. */
export function onTakenOver(keepAgain: () => void): void {
  addEventListener(
    "storage",
    ({ key, newValue }) => newValue === null && key?.endsWith(`\n${pageName}`) && keepAgain(),
  );
}
