import { calloutHtml } from "../callout.js";
import type { ExtensionFactory } from "../types.js";

const firstLine = /^<p>\[!([a-z][a-z-]*)\]([+-]?) *(.*?)(\n|<br>|<\/p>)/i;

/** GitHub's `> [!NOTE]`. Obsidian's callouts are the same with more kinds, a title, and `+` or `-` to fold. */
export const extension: ExtensionFactory = (context) => ({
  renderer: {
    blockquote({ text, tokens }) {
      if (!/^\s*\[![a-z][a-z-]*\]/i.test(text)) return false;
      const html = this.parser.parse(tokens);
      const [opening, name = "", sign, title, ending] = firstLine.exec(html) ?? [];
      if (!opening) return `<blockquote>\n${html}</blockquote>\n`;
      const body = (ending === "</p>" ? "" : "<p>") + html.slice(opening.length);
      const fold = sign ? (sign === "+" ? "open" : "closed") : undefined;
      return calloutHtml({ name, title: title || undefined, body, fold }, context);
    },
  },
});
