import { html } from "../../markup.js";
import { call } from "../api.js";
import type { ListedFile } from "../messages.js";
import { ask, byId, fill, find } from "../page.js";
import { place } from "../shown-post.js";
import { typedText } from "../writing/text-area.js";

/** Lets the writer pick one of the post's files, ask to upload another, or delete those that nothing uses. */
export async function askForFile(
  onlyImages: boolean,
): Promise<ListedFile | "upload" | { unused: string[] } | undefined> {
  const files = (await call("files", place())).files.filter(({ kind }) => !onlyImages || kind === "image");
  const typed = typedText();
  // A file that has just been added is only in the unsaved text.
  const unused = files.filter(({ isUsed, address }) => !isUsed && !typed.includes(address)).map(({ file }) => file);
  byId("delete-unused").hidden = onlyImages || unused.length === 0;
  const items = files.map(({ address, kind, url, file }) => {
    const name = decodeURIComponent(address.replace(/.*\//, ""));
    const face =
      kind === "image"
        ? html`<img src="${url}" alt="" loading="lazy">`
        : html`<b aria-hidden="true">${name.replace(/.*\./, "")}</b>`;
    return html`<li><button value="${address}">${face}<small>${name}${unused.includes(file) && " (unused)"}</small></button></li>`;
  });
  fill("file-list", items);
  const use = onlyImages ? "Choose the cover." : "Choose one to put at the cursor.";
  byId("files-note").textContent = files.length > 0 ? use : `It has no ${onlyImages ? "images" : "files"} yet.`;
  const answer = await ask("files");
  if (answer === "/delete") return { unused };
  return answer === "/upload"
    ? "upload"
    : files.find(({ address }) => address === find("files", HTMLDialogElement).returnValue);
}
