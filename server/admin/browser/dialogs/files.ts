import { call } from "../api.js";
import type { Answers } from "../messages.js";
import { ask, byId, make } from "../page.js";
import type { Place } from "../unsaved.js";

type Listed = Answers["files"]["files"][number];

/** Lets the writer pick one of the post's files, or ask to upload another. Undefined for neither. */
export async function askForFile(place: Place, onlyImages: boolean): Promise<Listed | "upload" | undefined> {
  const files = (await call("files", place)).files.filter(({ kind }) => !onlyImages || kind === "image");
  const items = files.map(({ address, kind, url }) => {
    const name = decodeURIComponent(address.replace(/.*\//, ""));
    const face =
      kind === "image"
        ? make("img", { src: url, alt: "", loading: "lazy" })
        : make("b", { ariaHidden: "true" }, name.replace(/.*\./, ""));
    return make("li", {}, make("button", { value: address }, face, make("small", {}, name)));
  });
  byId("file-list").replaceChildren(...items);
  const use = onlyImages ? "Choose the cover." : "Choose one to put at the cursor.";
  byId("files-note").textContent = files.length > 0 ? use : `It has no ${onlyImages ? "images" : "files"} yet.`;
  const answer = await ask("files");
  return answer === "/upload" ? "upload" : files.find(({ address }) => address === answer);
}
