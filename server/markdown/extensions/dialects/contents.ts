import type { Heading } from "../../../content/heading.js";
import { escapeHtml } from "../../html/escape.js";
import { scanHtml } from "../../html/scan.js";
import { blockSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

const kramdownMarker = / {0,3}\{: ?toc(?: [^{}\n]*)?\}[ \t]*(?=\n|$)/;
const bracketMarker = / {0,3}(?:\[TOC\]|\[\[toc\]\])[ \t]*(?=\n|$)/;

function nestedList(headings: readonly Heading[]): string {
  const levels: number[] = [];
  let html = "";
  for (const { level, id, text } of headings) {
    for (; level <= (levels.at(-2) ?? 0); levels.pop()) html += "</li></ul>";
    const isDeeper = level > (levels.at(-1) ?? 0);
    if (!isDeeper) levels.pop();
    levels.push(level);
    html += `${isDeeper ? "<ul>" : "</li>"}\n<li><a href="#${escapeHtml(id)}">${escapeHtml(text)}</a>`;
  }
  return html + "</li></ul>".repeat(levels.length);
}

/** The table of contents, where the text asks for it. */
export const extension: ExtensionFactory = (context) => {
  const isKramdown = context.dialect.parser === "kramdown";
  const marker = isKramdown ? kramdownMarker : bracketMarker;
  const leading = new RegExp(`^${marker.source}`);
  // The contents are filled in at the end, when every heading has its id. A second marker stays empty.
  const place = context.trusted("", "");
  return {
    extensions: [
      blockSyntax({ name: "contents", start: marker }, (source, _lexer, before) => {
        const [raw] = leading.exec(source) ?? [];
        if (!raw) return undefined;
        // In kramdown the marker follows a list of one item, such as `* TOC`, and takes its place.
        const at = before.findLastIndex(({ type }) => type !== "def");
        if (isKramdown && before[at]?.type === "list") before.splice(at, 1, { type: "def", raw: "" });
        return { raw, draw: () => place };
      }),
    ],
    finish(html) {
      if (context.inSummary()) return html;
      const { ids } = scanHtml(html);
      const shown = context.toc.filter(({ id }) => ids.get(id)?.isHidden === false);
      const nav = `<nav class="inline-contents" aria-label="${escapeHtml(context.word("contents"))}">`;
      return shown.length === 0 ? html : html.replace(place, () => `${nav}${nestedList(shown)}</nav>\n`);
    },
  };
};
