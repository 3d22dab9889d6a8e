// The editor's page: what each of its controls does.
import { reasonOf } from "../../base/errors.js";
import { call } from "./api.js";
import { openDetails, writeDetails } from "./details-panel.js";
import { chooseFile } from "./dialogs/files.js";
import { showHistory } from "./dialogs/history.js";
import { ask, byId, find, markField, say } from "./page.js";
import { deletePost, followPost, movePost, openEditor, type SaveOptions, savePost } from "./saving.js";
import { place, post, start, timeOf, whenDue } from "./shown-post.js";
import { act } from "./turns.js";
import { focusAtEnd, view } from "./writing/text-area.js";
import "./writing/toolbar.js";

function save(options?: SaveOptions): void {
  act(async () => {
    await writeDetails(true);
    // The second click of a double one waits its turn, and then finds the work done.
    if (options?.draft !== false || !find("publish", HTMLButtonElement).disabled) await savePost(options);
  });
}

async function move(typed = post.file, mistake?: string): Promise<void> {
  const field = find("move-to", HTMLInputElement);
  field.value = typed;
  markField(field, mistake);
  if (!(await ask("move")) || field.value === post.file) return;
  await movePost(field.value.trim()).catch((error) => move(field.value, reasonOf(error)));
}

async function share(): Promise<void> {
  const { url, expires } = await call("share", place());
  const field = find("share-url", HTMLInputElement);
  field.value = new URL(url, location.href).href;
  byId("share-note").textContent = `anyone who has it can read the saved text until ${timeOf(expires)}`;
  const copy = byId("copy-link");
  copy.textContent = "Copy the link";
  copy.onclick = async () => {
    field.select();
    // A page that came over plain HTTP has no `navigator.clipboard`, so it falls back on `execCommand`.
    const isCopied = await (navigator.clipboard?.writeText(field.value).then(
      () => true,
      () => false,
    ) ?? document.execCommand("copy"));
    copy.textContent = isCopied ? "Copied" : "Copy it from the field";
  };
  const closed = ask("share");
  field.select();
  await closed;
}

byId("pick-cover").onclick = () => act(() => chooseFile(true));
byId("open-history").onclick = () => act(showHistory);
byId("open-move").onclick = () => act(() => move());
byId("open-share").onclick = () => act(share);
byId("open-delete").onclick = () => act(async () => ((await ask("delete")) ? deletePost() : undefined));
byId("propose").onclick = () => save({ propose: true });
byId("publish").onclick = () => save({ draft: false });
byId("unpublish").onclick = () => save({ draft: true });
// The text keeps the focus, or on a phone the buttons would move from under the finger.
for (const id of ["save-button", "publish"] as const)
  byId(id).onmousedown = (event) => view.hasFocus && event.preventDefault();
byId("save").onsubmit = (event) => {
  event.preventDefault();
  save();
};
addEventListener("keydown", (event) => {
  if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  save();
});

whenDue(() =>
  act(async () => {
    const { state, url, goesLive, dueIn } = await call("open", place()).catch(() => ({ ...post, dueIn: 30_000 }));
    followPost({ state, url, goesLive, dueIn });
    if (state === "published") say("Published");
  }),
);

const ended =
  start.asked.branch === start.post.branch
    ? ""
    : "That proposal has been published or discarded, so this is the live post. ";
if (!openEditor(ended)) {
  if (ended || start.warning) say(ended + (start.warning ?? ""), "warning");
  if (start.post.state === "missing") say("There is no such post; it may have been deleted.", "warning");
  // In a short window the focused text hides the header, and a phone shows no keyboard that could be put away.
  const isShort = matchMedia("(max-height: 32rem)").matches;
  if ((start.post.state === "draft" || start.post.branch) && !isShort) focusAtEnd();
}
openDetails();
