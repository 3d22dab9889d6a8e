// Each file that is added gets a row below the text: first its progress, then for an image a field for its alt text.
// A row never takes the focus, so the writer can type on.

import { Prec } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { reasonOf } from "../../base/errors.js";
import { lastPartOf } from "../../files/file-paths.js";
import { sendFile } from "./api.js";
import type { PostFile } from "./messages.js";
import { byId, find, make, say } from "./page.js";
import { followPost, savePost } from "./saving.js";
import { place, post, start } from "./shown-post.js";
import { act } from "./turns.js";
import { insertFile, reservePlace, setAltText } from "./writing/insert-file.js";
import { extend, view } from "./writing/text-area.js";

const tray = byId("uploads");

function addRow(...children: (Node | string)[]): HTMLElement {
  tray.hidden = false;
  return tray.appendChild(make("li", {}, ...children));
}

function removeRow(row: HTMLElement): void {
  const next = (row.nextElementSibling ?? row.previousElementSibling)?.querySelector("input");
  if (row.contains(document.activeElement)) (next ?? view).focus();
  row.remove();
  tray.hidden = tray.childElementCount === 0;
}

/** A camera's or a clipboard's name for a picture says nothing of it. */
const labelOf = ({ kind }: Pick<PostFile, "kind">, name: string): string =>
  kind === "image" ? name.replace(/\.\w+$/, "").replace(/^(image|screenshot.*|.*\d{4}.*)$/i, "") : name;

function askForAltText(row: HTMLElement, name: string, picture: string): void {
  const field = make("input", {
    value: labelOf({ kind: "image" }, name),
    ariaLabel: `Alt text for ${name}`,
    placeholder: "Describe it for those who cannot see it",
  });
  const done = (): void => removeRow(row);
  field.oninput = () => setAltText(row, field.value);
  field.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    done();
  };
  const button = make("button", { type: "button", ariaLabel: `Done with ${name}`, onclick: done }, "Done");
  row.replaceChildren(make("img", { src: picture, alt: "", className: "thumbnail" }), field, button);
}

/** Puts one of the post's files at the cursor. */
export function insertExisting(file: PostFile & { url: string }): void {
  const [row, name] = [addRow(), decodeURIComponent(lastPartOf(file.address))];
  reservePlace(row);
  insertFile(row, file, labelOf(file, name));
  if (file.kind === "image") askForAltText(row, name, file.url);
  else removeRow(row);
  view.focus();
}

/** Uploads one after another. Each goes where the cursor is now, or else to `use`. A failure costs only its own file. */
function upload(files: readonly File[], use?: (file: PostFile) => void): void {
  const jobs = files.map((file) => {
    const progress = make("progress", { value: 0, ariaLabel: `Uploading ${file.name}` });
    const row = addRow(make("span", {}, file.name), progress);
    reservePlace(row);
    return { file, progress, row };
  });
  act(async () => {
    for (const [index, { file, progress, row }] of jobs.entries()) {
      try {
        // A contributor's files need a proposal to go into.
        if (!start.mayPublish && !post.branch) await savePost();
        // The save above makes no proposal if it meets a conflict that the writer leaves unsettled.
        if (!start.mayPublish && !post.branch) throw new Error("Save the post as a proposal first, then add it again.");
        const added = await sendFile(file, place(), (value) => Object.assign(progress, { value }));
        if (added.post !== post.file) followPost({ file: added.post });
        const later = jobs.slice(index + 1).map((job) => job.row);
        if (use) use(added);
        else insertFile(row, added, labelOf(added, file.name), later);
        if (added.kind === "image" && !use) askForAltText(row, file.name, URL.createObjectURL(file));
        else removeRow(row);
        if (added.warning) say(added.warning, "warning");
      } catch (error) {
        const message = `${file.name} was not added. ${reasonOf(error)}`;
        const close = make("button", { type: "button", onclick: () => removeRow(row) }, "Close");
        row.replaceChildren(make("span", { className: "error", role: "alert" }, message), close);
        if (use) say(message, "error");
      }
    }
  });
}

export function pickFiles(use?: (file: PostFile) => void): void {
  const picker = find("upload", HTMLInputElement);
  picker.multiple = !use;
  picker.onchange = () => {
    const files = [...(picker.files ?? [])];
    picker.value = "";
    upload(files, use);
  };
  picker.click();
}

function takeFiles(data: DataTransfer | null): boolean {
  const files = [...(data?.files ?? [])];
  if (files.length > 0) upload(files);
  return files.length > 0;
}

const fileHandlers = EditorView.domEventHandlers({
  // A word processor puts a picture of the text beside the text itself.
  paste: ({ clipboardData: data }) => !data?.types.includes("text/rtf") && takeFiles(data),
  drop(event) {
    if (event.dataTransfer?.files.length) view.dispatch({ selection: { anchor: view.posAtCoords(event, false) } });
    return takeFiles(event.dataTransfer);
  },
});
extend(Prec.high(fileHandlers));
