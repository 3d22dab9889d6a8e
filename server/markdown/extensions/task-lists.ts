import { escapeHtml } from "../html/escape.js";
import type { ExtensionFactory } from "../types.js";

/** marked reads task lists itself; this gives each box a name for screen readers. */
export const extension: ExtensionFactory = (context) => ({
  renderer: {
    checkbox({ checked }) {
      const label = escapeHtml(context.word(checked ? "done" : "notDone"));
      return `<input type="checkbox" class="task" aria-label="${label}" disabled${checked ? " checked" : ""}> `;
    },
  },
});
