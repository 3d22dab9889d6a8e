import type { Document } from "../../content/document.js";
import { below } from "../../files/file-paths.js";
import { isInDrafts, type Layout } from "../../files/layout.js";
import type { Revision } from "../../git/history/file-revisions.js";
import type { Facts } from "./facts.js";

export const states = ["published", "unlisted", "scheduled", "draft", "unreadable"] as const;
export type State = (typeof states)[number];

// The one rule for what readers can see: first what the file says, then the clock.

export function standingOf(file: string, document: Document): Exclude<State, "scheduled"> {
  if (document.unreadable) return "unreadable";
  if (document.draft || isInDrafts(file)) return "draft";
  return document.unlisted ? "unlisted" : "published";
}

export function stateOf({ standing, liveAt }: { standing: State; liveAt: number }, now: number): State {
  return liveAt > now && isPublic(standing) ? "scheduled" : standing;
}

export const isPublic = (state: State): boolean => state === "published" || state === "unlisted";

/** Whether a past version was held back by its metadata or by where it lay. `root` is the blog's folder in the repository. */
export function wasDraft(revision: Revision, facts: Facts, layout: Layout, root: string): boolean {
  if (facts.draft || facts.unreadable || isInDrafts(revision.path)) return true;
  const inArticles = revision.path.startsWith(root)
    ? below(layout.articles, revision.path.slice(root.length))
    : undefined;
  return inArticles !== undefined && /(^|\/)(\.|_(?!pages\/|posts\/))/.test(inArticles);
}
