// Each file that is added gets a row below the text: first its progress, then for an image a field for its alt text.
// A row never takes the focus, so the writer can type on.
import { reasonOf } from "../../base/errors.js";
import { sendFile } from "./api.js";
import type { PostFile } from "./messages.js";
import { byId, make, say } from "./page.js";
import type { Saving } from "./saving.js";
import { start } from "./start.js";
import { insertFile, reservePlace, setAltText } from "./writing/insert-file.js";

const tray = byId("uploads");

function addRow(...children: (Node | string)[]): HTMLElement {
  tray.hidden = false;
  return tray.appendChild(make("li", {}, ...children));
}

function removeRow(row: HTMLElement, { area }: Saving): void {
  const next = (row.nextElementSibling ?? row.previousElementSibling)?.querySelector("input");
  if (row.contains(document.activeElement)) (next ?? area.view).focus();
  row.remove();
  tray.hidden = tray.childElementCount === 0;
}

/** A camera's or a clipboard's name for a picture says nothing of it. */
const labelOf = ({ kind }: Pick<PostFile, "kind">, name: string): string =>
  kind === "image" ? name.replace(/\.\w+$/, "").replace(/^(image|screenshot.*|.*\d{4}.*)$/i, "") : name;

function askForAltText(saving: Saving, row: HTMLElement, name: string, picture: string): void {
  const field = make("input", {
    value: labelOf({ kind: "image" }, name),
    ariaLabel: `Alt text for ${name}`,
    placeholder: "Describe it for those who cannot see it",
  });
  const done = (): void => removeRow(row, saving);
  field.oninput = () => setAltText(saving.area.view, row, field.value);
  field.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    done();
  };
  const button = make("button", { type: "button", ariaLabel: `Done with ${name}`, onclick: done }, "Done");
  row.replaceChildren(make("img", { src: picture, alt: "", className: "thumbnail" }), field, button);
}

/** Puts one of the post's files at the cursor. */
export function insertExisting(saving: Saving, file: PostFile & { url: string }): void {
  const [row, name] = [addRow(), decodeURIComponent(file.address.replace(/.*\//, ""))];
  reservePlace(saving.area.view, row);
  insertFile(saving.area.view, row, file, labelOf(file, name));
  if (file.kind === "image") askForAltText(saving, row, name, file.url);
  else removeRow(row, saving);
  saving.area.view.focus();
}

/** Uploads one after another. Each goes where the cursor is now, or else to `use`. A failure costs only its own file. */
export function upload(saving: Saving, files: readonly File[], use?: (file: PostFile) => void): void {
  const jobs = files.map((file) => {
    const progress = make("progress", { value: 0, ariaLabel: `Uploading ${file.name}` });
    const row = addRow(make("span", {}, file.name), progress);
    reservePlace(saving.area.view, row);
    return { file, progress, row };
  });
  saving.act(async () => {
    for (const [index, { file, progress, row }] of jobs.entries()) {
      try {
        // A contributor's files need a proposal to go into.
        if (!start.mayPublish && !saving.post.branch) await saving.save();
        const added = await sendFile(file, saving.place, (value) => Object.assign(progress, { value }));
        const later = jobs.slice(index + 1).map((job) => job.row);
        if (use) use(added);
        else insertFile(saving.area.view, row, added, labelOf(added, file.name), later);
        if (added.kind === "image" && !use) askForAltText(saving, row, file.name, URL.createObjectURL(file));
        else removeRow(row, saving);
        if (added.warning) say(added.warning, "warning");
      } catch (error) {
        const message = `${file.name} was not added. ${reasonOf(error)}`;
        const close = make("button", { type: "button", onclick: () => removeRow(row, saving) }, "Close");
        row.replaceChildren(make("span", { className: "error", role: "alert" }, message), close);
        if (use) say(message, "error");
      }
    }
  });
}
