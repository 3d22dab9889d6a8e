// The post that is open, and every step that changes it on the server.

import { reasonOf } from "../../base/errors.js";
import { call, Refused } from "./api.js";
import { askAboutConflict } from "./dialogs/conflict.js";
import type { Details, OpenPost, SavedPost } from "./messages.js";
import { byId, find, say } from "./page.js";
import { previewSoon } from "./preview-pane.js";
import type { PostRef, Requests, Typing } from "./requests.js";
import { start } from "./start.js";
import { hasOthers, keep, onTakenOver, recall } from "./unsaved.js";
import { TextArea } from "./writing/text-area.js";

export type SaveOptions = Pick<Requests["save"], "draft" | "propose"> & { readonly hidesHistory?: boolean };

interface Listeners {
  onPost(post: OpenPost): void;
  onDetails(details: Details): void;
  onFiles(files: File[]): void;
}

export class Saving {
  post = start.post;
  readonly area: TextArea;
  readonly #listeners: Listeners;
  /** The saved text that the editor's text comes from. */
  #base = start.post.text;
  /** What the last save asked for, which a save after its conflict must still do. */
  #lastOptions: SaveOptions = {};
  /** The past version that was last put in the editor. Saved as it is, it replaces the post and is not merged. */
  #restored: string | undefined;
  /** What that version, or a choice in a conflict, took the place of. If Undo brings it back, it still starts from the older text. */
  #replaced: Typing | undefined;
  #work: Promise<void> = Promise.resolve();

  constructor(listeners: Listeners) {
    this.#listeners = listeners;
    this.area = new TextArea({
      text: this.#base,
      place: () => this.place,
      onChange: () => this.#noteChange(),
      onFiles: listeners.onFiles,
    });
    onTakenOver(() => keep(this.place, this.#typing));
  }

  get place(): PostRef {
    return { file: this.post.file, branch: this.post.branch, id: this.post.id };
  }

  get #typing(): Typing | undefined {
    return this.isDirty ? { base: this.#base, text: this.area.text } : undefined;
  }

  get isDirty(): boolean {
    return this.area.text !== this.#base;
  }

  /** Brings back any text that was typed and not saved, and says so after `note`. True if there was some. */
  open(note: string): boolean {
    this.#listeners.onPost(this.post);
    this.#noteChange();
    return this.#bringBack(recall(start.asked, [this.post.text], this.place), note);
  }

  #bringBack(typing: Typing | undefined, note = ""): boolean {
    if (!typing) return false;
    this.#base = typing.base;
    this.area.receive(typing.text);
    const shown = [this.post.text, typing.text];
    const discard = (): void => this.#discardTyping();
    if (!hasOthers(this.place, shown))
      say(`${note}Your unsaved text was brought back.`, "warning", { "Discard it": discard });
    else
      say(`${note}Your unsaved text was brought back. Another tab left a different one.`, "warning", {
        "Show the other": () => this.#showOther(),
        "Discard the text shown": discard,
      });
    return true;
  }

  #showOther(): void {
    const typing = this.#typing;
    if (typing && !keep(this.place, typing, true))
      return void say("This browser has no room for both; save this one first.", "error");
    this.#bringBack(recall(this.place, [this.post.text]));
  }

  #discardTyping(): void {
    this.#base = this.post.text;
    this.area.text = this.#base;
  }

  /** Puts a past version in the editor. `post` is the post as it is now, which the page may not have heard of. */
  restore(post: OpenPost, text: string): void {
    const typing = this.#typing;
    if (!typing) this.area.receive(post.text);
    this.#show(post);
    this.#base = post.text;
    this.#restored = text;
    this.area.text = text;
    this.#replaced = typing;
    this.#noteChange();
  }

  /** Actions take turns, so that each starts from what the one before it saved. */
  act(action: () => Promise<void>): void {
    if (byId("actions").matches(":popover-open")) byId("actions").hidePopover();
    // Settling a conflict saves again, which can fail in its turn.
    const explain = (error: unknown): Promise<void> => this.#explain(error).catch(explain);
    this.#work = this.#work.then(() => action()).catch(explain);
  }

  async save(options: SaveOptions = {}, base: string | null = this.#base): Promise<void> {
    const [{ text }, message] = [this.area, find("message", HTMLInputElement)];
    const { draft, propose = !start.mayPublish, hidesHistory } = options;
    this.#lastOptions = options;
    say("Saving…");
    const written = await call(hidesHistory ? "hide-history" : "save", {
      ...this.place,
      base,
      text,
      message: message.value,
      draft,
      propose,
      restores: text === this.#restored,
      shownState: this.post.state,
    });
    message.value = "";
    this.#restored = this.#replaced = undefined;
    const hasMoved = written.post.file !== this.post.file && written.post.id === this.post.id;
    const wasMerged = draft === undefined && !hidesHistory && !hasMoved && written.post.text !== text;
    const before = wasMerged ? "Merged with a newer version. " : hidesHistory ? "Earlier versions are hidden. " : "";
    const { post, outcome } = written;
    this.#adopt(
      written,
      text,
      { base: post.text, text: post.text },
      before + outcome + (hasMoved && post.url ? `, at ${decodeURI(post.url)}` : ""),
    );
  }

  /** Moves the saved post. What has been typed since stays in the editor, unsaved. */
  async move(to: string): Promise<void> {
    const [sent, { file }] = [this.area.text, this.post];
    const written = await call("move", { ...this.place, to, propose: !start.mayPublish, typing: this.#typing });
    const { post, typing } = written;
    const done = post.file === file ? "It is there already" : `Moved to ${post.file}`;
    this.#adopt(
      written,
      sent,
      typing ?? { base: post.text, text: post.text },
      typing ? `${done}. What you typed is not saved yet.` : done,
    );
  }

  async deleteFiles(files: readonly string[]): Promise<void> {
    const { warning } = await call("delete-files", { ...this.place, files });
    say(warning ?? `Deleted ${namesOf(files)}`, warning ? "warning" : "");
  }

  /** Gives the address of the page to go to. */
  async delete(): Promise<string> {
    const { warning, branch } = await call("delete", { ...this.place, base: this.#base, propose: !start.mayPublish });
    this.area.text = this.#base;
    if (warning) alert(warning);
    return branch ? proposalUrl(branch) : start.admin;
  }

  #noteChange(): void {
    if (this.area.text === this.#replaced?.text) this.#base = this.#replaced.base;
    const isKept = keep(this.place, this.#typing);
    if (isKept) say(this.isDirty ? "Not saved yet" : "");
    else say("Not saved yet, and this browser cannot keep a copy", "warning");
    previewSoon(
      () => ({ ...this.place, text: this.area.text }),
      ({ problems, words, details }) => {
        this.area.showProblems(problems);
        if (words !== undefined)
          byId("words").textContent = `${words.toLocaleString("en")} ${words === 1 ? "word" : "words"}`;
        if (details) this.#listeners.onDetails(details);
      },
    );
  }

  #show(post: OpenPost): void {
    keep(this.place, undefined);
    this.post = post;
    this.#listeners.onPost(post);
  }

  /**
   * `sent` is the editor's text when the request left, and `next` what has become of it. Whatever was typed since stays,
   * and merges at the next save.
   */
  #adopt({ post, warning, unused }: SavedPost, sent: string, next: Typing, done: string): void {
    this.#show(post);
    const isUntouched = this.area.text === sent;
    if (isUntouched) {
      this.#base = next.base;
      this.area.receive(next.text);
    } else if (next.base === next.text) this.#base = sent;
    this.#noteChange();
    const isStillUnused = isUntouched && unused.length > 0;
    if (warning) say(warning, "warning");
    else if (isStillUnused)
      say(
        `${done.replace(/\.$/, "")}. Nothing uses ${namesOf(unused)} any more${post.url && !post.branch ? ", but it is still public" : ""}.`,
        "warning",
        {
          [unused.length === 1 ? "Delete the file" : "Delete the files"]: () =>
            this.act(() => this.deleteFiles(unused)),
        },
      );
    else if (isUntouched) say(done);
  }

  async #explain(error: unknown): Promise<void> {
    const { area } = this;
    const failure = error instanceof Refused ? error.failure : undefined;
    say(reasonOf(error), "error");
    if (failure?.problems) area.showProblems(failure.problems);
    if (!failure?.conflict) return;

    const { theirs, withYours, withTheirs, marked } = failure.conflict;
    const choice = await askAboutConflict(failure.error.message, failure.conflict);
    if (theirs === null) return choice === "yours" ? this.save(this.#lastOptions, null) : undefined;
    // What was typed while the request was under way is not in its answer, so the merge is made again.
    if (choice && area.text !== failure.conflict.yours) return this.save(this.#lastOptions);
    if (!choice) return;
    // Their other changes come first and for good, so that Undo takes back only the choice.
    const undone = { base: this.#base, text: withYours };
    this.#replaced = undefined;
    this.#base = theirs;
    area.receive(withYours);
    if (choice === "yours") return this.save(this.#lastOptions);
    area.text = choice === "both" ? marked : withTheirs;
    this.#replaced = undone;
    this.#noteChange();
    say(
      choice === "both"
        ? "Keep what you want between the markers, remove them, and save."
        : "Those passages are theirs now, and your other changes are not saved yet. Undo brings yours back.",
    );
    area.focusAt("<<<<<<<");
  }
}

const namesOf = (files: readonly string[]): string => files.map((file) => file.replace(/.*\//, "")).join(", ");

export const proposalUrl = (branch: string): string => `${start.admin}/proposal?${new URLSearchParams({ branch })}`;
