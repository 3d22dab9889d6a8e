// Every step that changes the open post on the server, and the text that is not saved yet.

import { lastPartOf } from "../../files/file-paths.js";
import { call, Refused, Unanswered } from "./api.js";
import { askAboutConflict } from "./dialogs/conflict.js";
import type { Conflict, OpenPost, SavedPost } from "./messages.js";
import { clearNotes, typedNotes } from "./notes.js";
import { say } from "./page.js";
import { previewSoon } from "./preview-pane.js";
import type { Requests, Typing } from "./requests.js";
import { place, post, proposalUrl, showPost, start } from "./shown-post.js";
import { act } from "./turns.js";
import type { KeptTyping } from "./unsaved.js";
import { hasOthers, keep, onTakenOver, recall } from "./unsaved.js";
import { onTyping, receiveText, replaceText, typedText } from "./writing/text-area.js";

export type SaveOptions = Pick<Requests["save"], "draft" | "propose"> & { readonly hidesHistory?: boolean };

/** The saved text that the editor's text comes from. */
let base = post.text;
/** The past version that was last put in the editor. Saved as it is, it replaces the post and is not merged. */
let restored: string | undefined;
/**
 * The text that a restored version, or a choice in a conflict, took the place of. If Undo brings that text back, `base`
 * goes back to the saved text that it started from.
 */
let replaced: Typing | undefined;

/** The texts of the saves from `base` that got no reply, and may have landed all the same. */
let unanswered: readonly string[] = [];

let isLeaving = false;

const unsaved = (): KeptTyping | undefined =>
  typedText() === base && unanswered.length === 0 ? undefined : { base, text: typedText(), unanswered };

onTyping(noteChange);
onTakenOver(() => keep(place(), unsaved()));
addEventListener("beforeunload", (event) => !isLeaving && unsaved() && event.preventDefault());

function noteChange(): void {
  if (typedText() === replaced?.text) base = replaced.base;
  if (keep(place(), unsaved())) say(unsaved() ? "Not saved yet" : "");
  else say("Not saved yet, and this browser cannot keep a copy", "warning");
  previewSoon();
}

/** Brings back any text that was typed and not saved, and says so after `note`. True if there was some. */
export function openEditor(note: string): boolean {
  showPost(post);
  noteChange();
  if (bringBack(recall({ ...start.asked, id: post.id }, [post.text], place()), note)) return true;
  const showIt = (): boolean => bringBack(recall({ ...place(), id: "" }, [post.text], place()));
  const hasStray = hasOthers({ ...place(), id: "" }, [post.text]);
  if (hasStray) say(`${note}This browser has unsaved text of an earlier post of this name.`, "", { "Show it": showIt });
  return hasStray;
}

function bringBack(typing: KeptTyping | undefined, note = ""): boolean {
  if (!typing) return false;
  [base, unanswered] = [typing.base, typing.unanswered ?? []];
  receiveText(typing.text);
  const back = `${note}Your unsaved text was brought back.`;
  const choices = { "Show the other": showOther, "Discard the text shown": discardTyping };
  if (hasOthers(place(), [post.text, typing.text]))
    say(`${back} Another tab left a different one.`, "warning", choices);
  else say(back, "warning", { "Discard it": discardTyping });
  return true;
}

function showOther(): void {
  if (unsaved() && !keep(place(), unsaved(), true))
    say("This browser has no room for both; save this one first.", "error");
  else bringBack(recall(place(), [post.text]));
}

function discardTyping(): void {
  [base, unanswered] = [post.text, []];
  replaceText(base);
  noteChange();
}

/** Gives the editor a text that starts from the saved text `saved`. Undo leads back to `undone`. */
function offer(text: string, saved: string, undone: Typing | undefined): void {
  [base, replaced, unanswered] = [saved, undefined, []];
  replaceText(text);
  replaced = undone;
  noteChange();
}

/** Puts a past version in the editor. `present` is the post as it is now, which the page may not have heard of. */
export function restoreVersion(present: OpenPost, text: string): void {
  const typing = unsaved();
  if (!typing) receiveText(present.text);
  keep(place(), undefined);
  showPost(present);
  restored = text;
  offer(text, present.text, typing);
}

/** `from` is null to make a deleted post again. */
export async function savePost(options: SaveOptions = {}, from: string | null = base): Promise<void> {
  const text = typedText();
  const { draft, propose = !start.mayPublish, hidesHistory } = options;
  say("Saving…");
  const request = { ...place(), base: from, text, ...typedNotes(), draft, propose, shownState: post.state, unanswered };
  // The save is noted as unanswered before it is sent, since the tab may be closed before the reply comes.
  unanswered = [...unanswered.filter((one) => one !== text), text].slice(-3);
  keep(place(), unsaved());
  const written = await call(hidesHistory ? "hide-history" : "save", { ...request, restores: text === restored }).catch(
    (error) => {
      if (!(error instanceof Unanswered)) {
        unanswered = request.unanswered;
        keep(place(), unsaved());
      }
      if (error instanceof Refused && error.failure.field === "branch") return offerNewProposal(error.message);
      if (!(error instanceof Refused && error.failure.conflict)) throw error;
      return settle(error.message, error.failure.conflict, options);
    },
  );
  if (!written) return;
  clearNotes();
  restored = replaced = undefined;
  unanswered = [];
  const { post: saved, outcome } = written;
  const hasMoved = saved.file !== post.file && saved.id === post.id;
  const wasMerged = draft === undefined && !hidesHistory && !hasMoved && saved.text !== text;
  const before = wasMerged ? "Merged with a newer version. " : hidesHistory ? "Earlier versions are hidden. " : "";
  adopt(written, text, before + outcome + (hasMoved && saved.url ? `, at ${decodeURI(saved.url)}` : ""));
}

function offerNewProposal(reason: string): void {
  const propose = (): void => {
    followPost({ branch: null });
    act(() => savePost({ propose: true }));
  };
  say(`${reason}.`, "error", { "Save as a new proposal": propose });
}

async function settle(reason: string, conflict: Conflict, options: SaveOptions): Promise<void> {
  const { yours, theirs, withYours, withTheirs } = conflict;
  say(reason, "error");
  if (theirs === null) showPost({ ...post, state: "missing", url: null });
  const opening = `${reason}. Nothing was saved, and your text is as you typed it.`;
  const settled = await askAboutConflict(opening, conflict, { yours: "Mine", theirs: "Theirs" });
  if (!settled) return;
  if (theirs === null) return savePost(options, null);
  // What was typed while the request was under way is not in its answer, so the merge is made again.
  if (typedText() !== yours) return savePost(options);
  // The other side's changes outside the conflict go in first and cannot be undone, so that Undo takes back only the
  // writer's choice.
  const undone = { base, text: withYours };
  [base, replaced, unanswered] = [theirs, undefined, []];
  receiveText(withYours);
  if ("text" in settled) replaceText(settled.text);
  if ("text" in settled || settled.side === "yours") return savePost(options);
  offer(withTheirs, theirs, undone);
  say(
    "The passages that conflicted now have the other version, and your other changes are not saved yet. Undo brings your version back.",
  );
}

/** Notes that the open post has a new file or state. The editor's text stays, and is merged at the next save. */
export function followPost(changes: Partial<OpenPost>): void {
  keep(place(), undefined);
  showPost({ ...post, ...changes });
  keep(place(), unsaved());
  previewSoon();
}

/** Moves the saved post. What has been typed since stays in the editor, unsaved. */
export async function movePost(to: string): Promise<void> {
  const sent = typedText();
  const written = await call("move", { ...place(), to, propose: !start.mayPublish, typing: unsaved() });
  const { file, url } = written.post;
  const stays = url && url === post.url ? ". Its address stays, since it does not come from that name" : "";
  const done = file === post.file ? "It is there already" : `Moved to ${file}${stays}`;
  adopt(written, sent, written.typing ? `${done}. What you typed is not saved yet.` : done, written.typing);
}

export async function deleteFiles(files: readonly string[]): Promise<void> {
  const { warning } = await call("delete-files", { ...place(), files });
  say(warning ?? `Deleted ${namesOf(files)}`, warning ? "warning" : "");
}

export async function deletePost(): Promise<void> {
  const { warning, branch } = await call("delete", { ...place(), base, propose: !start.mayPublish });
  // What is not saved stays in the browser, in case the post comes back.
  isLeaving = true;
  if (warning) alert(warning);
  location.assign(branch ? proposalUrl(branch) : `${start.admin}?${new URLSearchParams({ deleted: post.file })}`);
}

/**
 * Shows the post as the server has saved it. `sent` is the editor's text when the request left. If the request did not
 * save that text, `typing` is the server's updated form of it. Whatever was typed since stays, and merges at the next
 * save.
 */
function adopt({ post: saved, warning, unused }: SavedPost, sent: string, done: string, typing?: Typing | null): void {
  keep(place(), undefined);
  showPost(saved);
  const next = typing ?? { base: saved.text, text: saved.text };
  const isUntouched = typedText() === sent;
  if (isUntouched) {
    base = next.base;
    receiveText(next.text);
  } else if (next.base === next.text) base = sent;
  noteChange();
  if (warning) say(warning, "warning");
  else if (isUntouched && unused.length > 0) {
    const exposure = saved.url && !saved.branch ? ", but it is still public" : "";
    say(`${done.replace(/\.$/, "")}. Nothing uses ${namesOf(unused)} any more${exposure}.`, "warning", {
      [unused.length === 1 ? "Delete the file" : "Delete the files"]: () => act(() => deleteFiles(unused)),
    });
  } else if (isUntouched) say(done);
}

const namesOf = (files: readonly string[]): string => files.map(lastPartOf).join(", ");
