import { escapeHtml } from "../html/escape.js";
import type { ExtensionFactory } from "../types.js";

const kinds = ["note", "tip", "important", "warning", "caution"];

/** GitHub's `> [!NOTE]`. Obsidian's callouts are the same with more kinds and a title of their own. */
export const extension: ExtensionFactory = (context) => ({
  renderer: {
    blockquote({ text, tokens }) {
      if (!/^\s*\[![a-z]+\]/i.test(text)) return false;
      const html = this.parser.parse(tokens);
      const [opening, name = "", ownTitle, ending] = /^<p>\[!([a-z]+)\][+-]? *(.*?)(\n|<br>|<\/p>)/i.exec(html) ?? [];
      if (!opening) return `<blockquote>\n${html}</blockquote>\n`;
      const kind = kinds.find((kind) => kind === name.toLowerCase());
      const title = ownTitle || (kind ? escapeHtml(context.word(kind)) : name.charAt(0).toUpperCase() + name.slice(1));
      const body = (ending === "</p>" ? "" : "<p>") + html.slice(opening.length);
      return `<div class="alert alert-${kind ?? "note"}" role="note">\n<p class="alert-title">${title}</p>\n${body}</div>\n`;
    },
  },
});
