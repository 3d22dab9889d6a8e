// The editor's page: what each of its controls does.
import { call } from "./api.js";
import { DetailsPanel } from "./details-panel.js";
import { askForFile } from "./dialogs/files.js";
import { showHistory } from "./dialogs/history.js";
import type { OpenPost, PostFile } from "./messages.js";
import { ask, byId, find, say, setPressed } from "./page.js";
import { proposalUrl, type SaveOptions, Saving } from "./saving.js";
import { start } from "./start.js";
import { insertExisting, upload } from "./uploads.js";
import { connectToolbar } from "./writing/toolbar.js";

let isWaiting = false;

const saving: Saving = new Saving({
  onPost: showPost,
  onDetails(details) {
    ({ isWaiting } = details);
    panel.show(details);
    showButtons(saving.post);
  },
  onFiles: (files) => upload(saving, files),
});
const panel = new DetailsPanel(saving);

function showPost(post: OpenPost): void {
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
  byId("open-share").hidden = branch !== null;
  showButtons(post);
  history.replaceState(null, "", `?${new URLSearchParams({ file, ...(branch && { branch }) })}`);
}

/** Publish stays where it is once it has been pressed, so that a second click finds nothing else there. */
function showButtons({ branch, state, showsHistory }: OpenPost): void {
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
  Object.assign(byId("message-note"), {
    textContent: isDraft
      ? "If you publish with a note, readers see it."
      : "Readers see this note in the post's history.",
    hidden: !showsHistory,
  });
}

function save(options?: SaveOptions): void {
  saving.act(async () => {
    await panel.writeChanges(true);
    // The second click of a double one waits its turn, and then finds the work done.
    if (options?.draft !== false || !find("publish", HTMLButtonElement).disabled) await saving.save(options);
  });
}

function pickFiles(use?: (file: PostFile) => void): void {
  const picker = find("upload", HTMLInputElement);
  picker.multiple = !use;
  picker.onchange = () => {
    const files = [...(picker.files ?? [])];
    picker.value = "";
    upload(saving, files, use);
  };
  picker.click();
}

async function chooseFile(asCover: boolean): Promise<void> {
  const setCover = ({ address, kind }: PostFile): void =>
    kind === "image" ? panel.set("cover", address) : say("A cover must be an image", "error");
  const file = await askForFile(saving.place, saving.area.text, asCover);
  if (file === "upload") pickFiles(asCover ? setCover : undefined);
  else if (file && "unused" in file) await saving.deleteFiles(file.unused);
  else if (file && asCover) setCover(file);
  else if (file) insertExisting(saving, file);
}

async function move(): Promise<void> {
  const field = find("move-to", HTMLInputElement);
  field.value = saving.post.file;
  if ((await ask("move")) && field.value !== saving.post.file) await saving.move(field.value.trim());
}

async function share(): Promise<void> {
  const { url, expires } = await call("share", saving.place);
  const field = find("share-url", HTMLInputElement);
  field.value = new URL(url, location.href).href;
  byId("share-note").textContent =
    `anyone who has it can read the saved text until ${new Date(expires).toLocaleString()}`;
  const closed = ask("share");
  field.select();
  await closed;
}

connectToolbar((command) => {
  if (command === "upload") pickFiles();
  else if (command === "files") saving.act(() => chooseFile(false));
  else saving.area.run(command);
});
byId("pick-cover").onclick = () => saving.act(() => chooseFile(true));
byId("open-history").onclick = () => saving.act(() => showHistory(saving));
byId("open-move").onclick = () => saving.act(move);
byId("open-share").onclick = () => saving.act(share);
byId("open-delete").onclick = () =>
  saving.act(async () => void ((await ask("delete")) && location.assign(await saving.delete())));
byId("propose").onclick = () => save({ propose: true });
byId("publish").onclick = () => save({ draft: false });
byId("unpublish").onclick = () => save({ draft: true });
byId("line-numbers").onclick = () => {
  const areShown = byId("line-numbers").ariaPressed !== "true";
  setPressed("line-numbers", areShown);
  saving.area.showLineNumbers(areShown);
};
byId("save").onsubmit = (event) => {
  event.preventDefault();
  save();
};
addEventListener("keydown", (event) => {
  if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  save();
});
addEventListener("beforeunload", (event) => saving.isDirty && event.preventDefault());

const ended =
  start.asked.branch === start.post.branch
    ? ""
    : "That proposal has been published or discarded, so this is the live post. ";
if (!saving.open(ended)) {
  if (ended || start.warning) say(ended + (start.warning ?? ""), "warning");
  if (start.post.state === "missing") say("There is no such post; it may have been deleted.", "warning");
  if (start.post.state === "draft" || start.post.branch) saving.area.focusAt();
}
