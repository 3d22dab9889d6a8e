// The post that is open, and every step that changes it on the server.
import { call, Refused } from "./api.js";
import { askAboutConflict } from "./dialogs/conflict.js";
import type { Details, OpenPost, Written } from "./messages.js";
import { byId, find, reasonOf, say } from "./page.js";
import { previewSoon } from "./preview-pane.js";
import { start } from "./start.js";
import { keep, type Place, recall } from "./unsaved.js";
import { TextArea } from "./writing/text-area.js";

export interface SaveOptions {
  /** Given to publish or unpublish as well. */
  readonly draft?: boolean | undefined;
  readonly propose?: boolean | undefined;
  readonly hidesHistory?: boolean;
}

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
  #work: Promise<void> = Promise.resolve();

  constructor(listeners: Listeners) {
    this.#listeners = listeners;
    this.area = new TextArea({
      text: this.#base,
      place: () => this.place,
      onChange: () => this.#noteChange(),
      onFiles: listeners.onFiles,
    });
  }

  get place(): Place {
    return { file: this.post.file, branch: this.post.branch };
  }

  get isDirty(): boolean {
    return this.area.text !== this.#base;
  }

  /** Brings back any text that was typed and not saved. True if there was some. */
  open(): boolean {
    const { asked } = start;
    const unsaved = recall(asked);
    keep(asked, undefined);
    this.#listeners.onPost(this.post);
    const isBack = unsaved !== undefined && unsaved.text !== this.post.text;
    if (isBack) [this.#base, this.area.text] = [unsaved.base, unsaved.text];
    else this.#noteChange();
    return isBack;
  }

  discardTyping(): void {
    this.#base = this.post.text;
    this.area.text = this.#base;
  }

  /** Actions take turns, so that each starts from what the one before it saved. */
  act(action: () => Promise<void>): void {
    if (byId("actions").matches(":popover-open")) byId("actions").hidePopover();
    const explain = (error: unknown): Promise<void> => this.#explain(error);
    this.#work = this.#work
      .then(() => action())
      .catch(explain)
      .catch(explain);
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
    });
    message.value = "";
    const wasMerged = draft === undefined && !hidesHistory && written.post.text !== text;
    const before = wasMerged ? "Merged with a newer version. " : hidesHistory ? "Earlier versions are hidden. " : "";
    this.#adopt(written, text, before + outcomeOf(this.post, written));
  }

  /** For an action on the saved file: typed text is saved first, so that it is never lost to one. */
  async move(to: string): Promise<void> {
    if (this.isDirty) await this.save();
    const [sent, { file }] = [this.#base, this.post];
    const written = await call("move", { ...this.place, to, propose: !start.mayPublish });
    this.#adopt(written, sent, written.post.file === file ? "It is there already" : `Moved to ${written.post.file}`);
  }

  /** Gives the address of the page to go to. */
  async delete(): Promise<string> {
    const { warning, branch } = await call("delete", { ...this.place, base: this.#base, propose: !start.mayPublish });
    this.area.text = this.#base;
    if (warning) alert(warning);
    return branch ? proposalUrl(branch) : start.admin;
  }

  #noteChange(): void {
    const isKept = keep(this.place, this.isDirty ? { base: this.#base, text: this.area.text } : undefined);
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

  /** `sent` is the editor's text when the request left. Whatever was typed since stays, and merges at the next save. */
  #adopt({ post, warning }: Written, sent: string, done: string): void {
    keep(this.place, undefined);
    this.post = post;
    const isUntouched = this.area.text === sent;
    this.#base = isUntouched ? post.text : sent;
    if (isUntouched) this.area.text = post.text;
    this.#listeners.onPost(post);
    this.#noteChange();
    if (warning) say(warning, "warning");
    else if (isUntouched) say(done);
  }

  async #explain(error: unknown): Promise<void> {
    const { area } = this;
    const failure = error instanceof Refused ? error.failure : undefined;
    say(reasonOf(error), "error");
    if (failure?.problems) area.showProblems(failure.problems);
    if (!failure?.conflict) return;

    const { theirs, marked } = failure.conflict;
    const choice = await askAboutConflict(failure.error.message, failure.conflict);
    if (choice === "yours") await this.save(this.#lastOptions, theirs);
    if (theirs === null || (choice !== "both" && choice !== "theirs")) return;
    this.#base = theirs;
    area.text = choice === "both" ? marked : theirs;
    this.#noteChange();
    say(
      choice === "both"
        ? "Keep what you want between the markers, remove them, and save."
        : "This is their version. Undo brings yours back.",
    );
    area.focusAt("<<<<<<<");
  }
}

export const proposalUrl = (branch: string): string => `${start.admin}/proposal?${new URLSearchParams({ branch })}`;

/** What a save means for readers. */
function outcomeOf(before: OpenPost, { post, commit }: Written): string {
  if (post.branch && (commit || !before.branch))
    return "Saved in a proposal. Readers do not see it until that is published.";
  if (!commit && post.hasHistory) return "Nothing to save";
  if (post.goesLive) return `Goes live on ${post.goesLive}`;
  if (!post.url) return before.url ? "Unpublished. It is a draft now." : "Saved as a draft";
  return before.url ? "Saved, and live" : post.state === "unlisted" ? "Published, unlisted" : "Published";
}
