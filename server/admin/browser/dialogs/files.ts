import { lastPartOf } from "../../../files/file-paths.js";
import { html } from "../../markup.js";
import { withoutLeadingTag } from "../../template-tag.js";
import { call } from "../api.js";
import { setDetail } from "../details-panel.js";
import type { PostFile } from "../messages.js";
import { ask, byId, fill, find, say } from "../page.js";
import { deleteFiles } from "../saving.js";
import { place } from "../shown-post.js";
import { insertExisting, pickFiles } from "../uploads.js";
import { typedText } from "../writing/text-area.js";

/** Lets the writer pick one of the post's files, upload another, or delete those that nothing uses. */
export async function chooseFile(asCover: boolean): Promise<void> {
  const files = (await call("files", place())).files.filter(({ kind }) => !asCover || kind === "image");
  const typed = typedText();
  // A file that has just been added is only in the unsaved text.
  const unused = files.filter(({ isUsed, address }) => !isUsed && !typed.includes(address)).map(({ file }) => file);
  byId("delete-unused").hidden = asCover || unused.length === 0;
  const items = files.map(({ address, kind, url, file }) => {
    const name = decodeURIComponent(lastPartOf(address));
    const face =
      kind === "image"
        ? html`<img src="${url}" alt="" loading="lazy">`
        : html`<b aria-hidden="true">${name.replace(/.*\./, "")}</b>`;
    return html`<li><button value="${address}">${face}<small>${name}${unused.includes(file) && " (unused)"}</small></button></li>`;
  });
  fill("file-list", items);
  const use = asCover ? "Choose the cover." : "Choose one to put at the cursor.";
  byId("files-note").textContent = files.length > 0 ? use : `It has no ${asCover ? "images" : "files"} yet.`;
  const answer = await ask("files");
  const chosen = files.find(({ address }) => address === find("files", HTMLDialogElement).returnValue);
  if (answer === "/delete") await deleteFiles(unused);
  else if (answer === "/upload") pickFiles(asCover ? setCover : undefined);
  else if (chosen) (asCover ? setCover : insertExisting)(chosen);
}

const setCover = ({ address, kind }: PostFile): void =>
  kind === "image" ? setDetail("cover", withoutLeadingTag(address)) : say("A cover must be an image", "error");
