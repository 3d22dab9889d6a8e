import type { DateSettings } from "../../content/dates.js";
import type { Document } from "../../content/document.js";
import { parentOf } from "../../files/file-paths.js";
import { isInDrafts, type Layout } from "../../files/layout.js";
import type { Revision } from "../../git/history/file-revisions.js";
import type { Facts, GitRecord } from "./past-versions.js";
import { expiryOf, timingOf } from "./stated-dates.js";

export type PostState = "published" | "unlisted" | "scheduled" | "draft" | "unreadable";

// The one rule for what readers can see: first what the file says, then the clock.

export function markedStateOf(file: string, document: Document): Exclude<PostState, "scheduled"> {
  if (document.unreadable) return "unreadable";
  if (document.draft || isInDrafts(file)) return "draft";
  return document.unlisted ? "unlisted" : "published";
}

export function stateOf(
  { markedState, liveAt, endsAt }: { markedState: PostState; liveAt: number; endsAt: number },
  now: number,
): PostState {
  if (endsAt <= now && isPublic(markedState)) return "draft";
  return liveAt > now && isPublic(markedState) ? "scheduled" : markedState;
}

export const isPublic = (state: PostState): boolean => state === "published" || state === "unlisted";

export const isPublicOrScheduled = (state: PostState): boolean => isPublic(state) || state === "scheduled";

/** Whether a post may include a text that is no post itself. Its metadata hides it as it would hide a post. */
export function isOpenNote(note: Document, dates: DateSettings, now: number): boolean {
  if (note.draft || note.unreadable) return false;
  return timingOf(note, undefined, dates).from <= now && now < expiryOf(note, undefined, dates).at;
}

const privateWords =
  /(?<!\p{L})(drafts?|private|unpublished|wip|secrets?|hidden|embargo(ed)?|brouillons?|privé|entwürfe|entwurf|privat|borrador(es)?|privado|rascunhos?|bozze|черновики)(?!\p{L})|草稿|下書き|私密|非公開/giu;

/** Whether an old path has a name such as `drafts` in it that the present one has not. */
export function layInPrivate(oldPath: string, presentPath: string): boolean {
  if (oldPath === presentPath) return false;
  const wordsIn = (path: string): string[] =>
    path
      .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
      .normalize()
      .toLowerCase()
      .match(privateWords) ?? [];
  const kept = wordsIn(parentOf(presentPath));
  return wordsIn(parentOf(oldPath)).some((word) => !kept.includes(word));
}

/** Whether a past version was marked as a draft, or lay where donabe keeps them. `root` is the blog's folder in the repository. */
export function wasMarkedDraft(revision: Revision, facts: Facts, layout: Layout, root: string): boolean {
  if ((facts.draft && !facts.heldBy) || facts.unreadable || isInDrafts(revision.path)) return true;
  return revision.path.startsWith(root) && layout.isHiddenByName(revision.path.slice(root.length));
}

/** Whether readers were never meant to see a past version of the post that is now at `file`. */
export function wasDraft(revision: Revision, file: string, { past, root }: GitRecord, layout: Layout): boolean {
  const facts = past.factsOf(revision.blob);
  if (facts.draft || facts.isEmpty || revision.wasReworked || wasMarkedDraft(revision, facts, layout, root))
    return true;
  const wasServed = revision.path.startsWith(root) && layout.kindOf(revision.path.slice(root.length)) !== undefined;
  return !wasServed && layInPrivate(revision.path, root + file);
}
