// The post that is open, as the server last described it, and the controls that follow its state.
import type { Details, EditorStart, OpenPost } from "./messages.js";
import { byId, find, startText } from "./page.js";
import type { PostRef } from "./requests.js";

export const start: EditorStart = JSON.parse(startText);
export let { post } = start;
let isWaiting = false;
let dueTimer: number | undefined;
let onDue = (): void => {};

/** Sets the function to call when a scheduled post's time has come. */
export function whenDue(listener: () => void): void {
  onDue = listener;
}

export const place = (): PostRef => ({ file: post.file, branch: post.branch, id: post.id });
export const proposalUrl = (branch: string): string => `${start.admin}/proposal?${new URLSearchParams({ branch })}`;

export const timeOf = (date: number): string =>
  new Date(date).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short", timeZone: start.timezone });

export function showPost(next: OpenPost): void {
  post = next;
  const { file, branch, state, title, url } = post;
  byId("title").textContent = title;
  Object.assign(
    byId("state"),
    branch
      ? { textContent: "proposal", className: "badge scheduled", title: branch }
      : { textContent: state, className: `badge ${state}` },
  );
  Object.assign(byId("view"), {
    href: url ?? "",
    hidden: !url,
    textContent: branch ? "View in the preview" : "View on the site",
  });
  Object.assign(byId("review"), { href: branch ? proposalUrl(branch) : "", hidden: !branch });
  byId("propose").hidden = branch !== null || !start.mayPublish || !post.hasHistory;
  byId("open-share").hidden = branch !== null || state === "missing";
  for (const id of ["open-move", "open-delete", "open-history"] as const) byId(id).hidden = state === "missing";
  clearTimeout(dueTimer);
  // A longer wait would overflow the timer.
  if (post.dueIn !== null) dueTimer = setTimeout(() => onDue(), Math.min(Math.max(post.dueIn, 0) + 1000, 86_400_000));
  showButtons();
  history.replaceState(null, "", `?${new URLSearchParams({ file, ...(branch && { branch }) })}`);
}

/** Publish stays where it is once it has been pressed, so that a second click finds nothing else there. */
export function showButtons(details?: Details): void {
  const { branch, state, showsHistory } = post;
  isWaiting = details?.isWaiting ?? isWaiting;
  const isProposed = branch !== null || !start.mayPublish;
  const isDraft = state !== "published" && state !== "unlisted" && state !== "scheduled";
  const publish = isProposed ? "Mark as ready" : isWaiting ? "Schedule" : "Publish";
  Object.assign(byId("publish"), {
    textContent: isDraft ? publish : state === "scheduled" ? "Scheduled" : "Published",
    disabled: !isDraft,
    hidden: (isProposed && !isDraft) || state === "missing",
  });
  Object.assign(byId("unpublish"), {
    textContent: state === "scheduled" ? "Unschedule" : "Unpublish",
    hidden: isDraft || isProposed,
  });
  byId("save-button").textContent = isProposed && !branch ? "Save as a proposal" : "Save";
  const correction = find("correction", HTMLInputElement);
  correction.hidden = (!showsHistory || isDraft || state === "scheduled") && correction.value === "";
  Object.assign(byId("message-note"), {
    textContent: isDraft
      ? "If you publish with a note, readers see it."
      : "Readers see this note in the post's history.",
    hidden: !showsHistory,
  });
}
