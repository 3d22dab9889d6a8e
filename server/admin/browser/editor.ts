import { call, Refused } from "./api.js";
import { askAboutConflict } from "./conflict-dialog.js";
import type { Written } from "./messages.js";
import { ask, byId, find, make, say, start } from "./page.js";
import { previewSoon } from "./preview-pane.js";
import { TextArea } from "./text-area.js";
import { keep, recall } from "./unsaved.js";

let { post } = start;
/** The saved text that the editor's text comes from. */
let base = post.text;
/** Whether the last action was to unpublish or publish, which a save after its conflict must still do. */
let lastDraftChoice: boolean | undefined;
let work: Promise<void> = Promise.resolve();

const area = new TextArea(post.text, noteChange, (files) => act(() => addImages(files)));
const message = find("message", HTMLInputElement);
const isDirty = (): boolean => area.text !== base;

function noteChange(): void {
  const isKept = keep(post.file, isDirty() ? { base, text: area.text } : undefined);
  if (isKept) say(isDirty() ? "Not saved yet" : "");
  else say("Not saved yet, and this browser cannot keep a copy", "warning");
  previewSoon(
    () => ({ file: post.file, text: area.text }),
    (problems) => area.showProblems(problems),
  );
}

function showPost(): void {
  byId("title").textContent = post.title;
  Object.assign(byId("state"), { textContent: post.state, className: `badge ${post.state}` });
  Object.assign(byId("view"), { href: post.url ?? "", hidden: !post.url });
  byId("publish").textContent = post.state === "draft" ? "Publish" : "Unpublish";
  history.replaceState(null, "", `?${new URLSearchParams({ file: post.file })}`);
}

/** Actions take turns, so that each starts from what the one before it saved. */
function act(action: () => Promise<void>): void {
  if (byId("actions").matches(":popover-open")) byId("actions").hidePopover();
  work = work
    .then(() => action())
    .catch(explain)
    .catch(explain);
}

async function explain(error: unknown): Promise<void> {
  const failure = error instanceof Refused ? error.failure : undefined;
  say(error instanceof Error ? error.message : String(error), "error");
  if (failure?.problems) area.showProblems(failure.problems);
  if (!failure?.conflict) return;

  const { yours, theirs, marked } = failure.conflict;
  const choice = await askAboutConflict(failure.error.message, failure.conflict);
  if (choice === "yours") {
    // After a restore, "yours" is the old version and not what the editor holds.
    area.text = yours;
    await save(lastDraftChoice, theirs);
  }
  if (theirs === null || (choice !== "both" && choice !== "theirs")) return;
  base = theirs;
  area.text = choice === "both" ? marked : theirs;
  noteChange();
  say(
    choice === "both"
      ? "Keep what you want between the markers, remove them, and save."
      : "This is their version. Undo brings yours back.",
  );
  area.focusAt("<<<<<<<");
}

/** `sent` is the editor's text when the request left. Whatever was typed since stays, and merges at the next save. */
function adopt(written: Written, sent: string, done: string): void {
  keep(post.file, undefined);
  post = written.post;
  const isUntouched = area.text === sent;
  base = isUntouched ? post.text : sent;
  if (isUntouched) area.text = post.text;
  showPost();
  noteChange();
  if (written.warning) say(written.warning, "warning");
  else if (isUntouched) say(written.commit ? `${done} as ${written.commit.slice(0, 7)}` : "Nothing to save");
}

async function save(draft?: boolean, from: string | null = base): Promise<void> {
  const { text } = area;
  lastDraftChoice = draft;
  say("Saving…");
  const written = await call("save", { file: post.file, base: from, text, message: message.value, draft });
  message.value = "";
  const wasMerged = draft === undefined && written.post.text !== text;
  const done = draft === undefined ? "Saved" : draft ? "Unpublished" : "Published";
  adopt(written, text, wasMerged ? "Merged with a newer version and saved" : done);
}

/** For an action on the saved file: typed text is saved first, so that it is never lost to one. */
async function afterSaving(action: "move" | "restore", details: object, done: string): Promise<void> {
  if (isDirty()) await save();
  const sent = base;
  lastDraftChoice = post.state !== "published";
  adopt(await call(action, { file: post.file, base, ...details }), sent, done);
}

async function addImages(files: readonly File[]): Promise<void> {
  for (const file of files) {
    say(`Adding ${file.name}…`);
    const { address, warning } = await call(
      "image",
      file,
      `?${new URLSearchParams({ file: post.file, name: file.name })}`,
    );
    area.insert(`![${file.name.replace(/\.\w+$|[[\]\\]/g, "")}](${address})\n`);
    if (warning) say(warning, "warning");
  }
}

async function showHistory(): Promise<void> {
  byId("history-note").textContent = post.hasHistory
    ? "Restoring makes a new commit, so nothing is lost."
    : "This folder is not a git repository, so there is no history.";
  const items = post.revisions.map(({ sha, date, author, message, audience }, index) => {
    const facts = make("small", {}, `${new Date(date).toLocaleString()} · ${author} · ${sha.slice(0, 7)}`);
    const restore = make("button", { value: sha, ariaLabel: `Restore ${message}` }, "Restore");
    return make(
      "li",
      {},
      make("div", {}, message, facts),
      audience === "public" ? "" : make("span", { className: "badge draft" }, audience),
      index > 0 ? restore : make("span", { className: "badge" }, "latest"),
    );
  });
  byId("revisions").replaceChildren(...items);
  const sha = await ask("history");
  if (!sha) return;
  const isPublic = post.revisions.some((revision) => revision.sha === sha && revision.audience === "public");
  await (isPublic ? afterSaving("restore", { sha }, "Restored") : openVersion(sha));
}

async function openVersion(sha: string): Promise<void> {
  const { text, audience } = await call("version", { file: post.file, sha });
  byId("version-text").textContent = text;
  byId("version-audience").textContent = audience;
  if (!(await ask("version"))) return;
  area.text = text;
  say("That version is in the editor, and not saved. Undo brings your text back.", "warning");
}

async function move(): Promise<void> {
  const field = find("move-to", HTMLInputElement);
  field.value = post.file;
  if ((await ask("move")) && field.value !== post.file) await afterSaving("move", { to: field.value.trim() }, "Moved");
}

async function remove(): Promise<void> {
  if (!(await ask("delete"))) return;
  const { warning } = await call("delete", { file: post.file, base });
  area.text = base;
  if (warning) alert(warning);
  location.assign(start.admin);
}

async function share(): Promise<void> {
  const { url, expires } = await call("share", { file: post.file });
  const field = find("share-url", HTMLInputElement);
  field.value = new URL(url, location.href).href;
  byId("share-note").textContent =
    `anyone who has it can read the saved text until ${new Date(expires).toLocaleString()}`;
  const closed = ask("share");
  field.select();
  await closed;
}

const picker = find("image", HTMLInputElement);
picker.onchange = () => {
  const files = [...(picker.files ?? [])];
  picker.value = "";
  act(() => addImages(files));
};
byId("pick-image").onclick = () => picker.click();
byId("open-history").onclick = () => act(showHistory);
byId("open-move").onclick = () => act(move);
byId("open-delete").onclick = () => act(remove);
byId("open-share").onclick = () => act(share);
byId("publish").onclick = () => {
  const draft = post.state !== "draft";
  act(() => save(draft));
};
byId("discard").onclick = () => {
  base = post.text;
  area.text = base;
};
byId("save").onsubmit = (event) => {
  event.preventDefault();
  act(save);
};
addEventListener("keydown", (event) => {
  if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  act(save);
});
addEventListener("beforeunload", (event) => isDirty() && event.preventDefault());

const unsaved = recall(start.asked);
keep(start.asked, undefined);
showPost();
if (unsaved && unsaved.text !== post.text) {
  base = unsaved.base;
  area.text = unsaved.text;
  say("Your unsaved text was brought back.", "warning");
  byId("discard").hidden = false;
} else {
  noteChange();
  if (start.warning) say(start.warning, "warning");
  if (post.state === "missing") say("There is no such post; it may have been deleted.", "warning");
  if (post.state === "draft") area.focusAt();
}
