// The version's note and the correction, which a reload of the tab keeps until they are saved.
import { orUndefined } from "../../base/errors.js";
import { find } from "./page.js";
import { post, start } from "./shown-post.js";

const names = ["message", "correction"] as const;
const keyOf = (name: string): string => `donabe ${name} ${start.admin} ${post.branch ?? ""} ${post.id}`;
const boxOf = (name: (typeof names)[number]): HTMLInputElement => find(name, HTMLInputElement);

// The browser can have no room, or forbid the storage.
for (const name of names) {
  const box = boxOf(name);
  box.value ||= orUndefined(() => sessionStorage.getItem(keyOf(name))) ?? "";
  box.addEventListener("input", () => orUndefined(() => sessionStorage.setItem(keyOf(name), box.value)));
}

export const typedNotes = () => ({ message: boxOf("message").value, correction: boxOf("correction").value });

export function clearNotes(): void {
  for (const name of names) {
    boxOf(name).value = "";
    orUndefined(() => sessionStorage.removeItem(keyOf(name)));
  }
}
