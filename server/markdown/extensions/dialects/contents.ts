import type { Token } from "marked";
import { escapeHtml } from "../../html/escape.js";
import { scanHtml } from "../../html/scan.js";
import { blockStart } from "../../tokenizing.js";
import type { ExtensionFactory, Heading } from "../../types.js";

const kramdownMarker = / {0,3}\{: ?toc(?: [^{}\n]*)?\}[ \t]*(?=\n|$)/;
const bracketMarker = / {0,3}(?:\[TOC\]|\[\[toc\]\])[ \t]*(?=\n|$)/;

/** With the HTML between them, which may hide some. */
const headingsIn = (tokens: readonly Token[]): Token[] =>
  tokens.flatMap((token) => {
    if (token.type === "heading" || token.type === "html") return token;
    return headingsIn(token.type === "list" ? token.items : ("tokens" in token && token.tokens) || []);
  });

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
  let wholeText: readonly Token[] = [];
  let isShown = false;
  return {
    extensions: [
      {
        name: "contents",
        level: "block",
        start: blockStart(marker),
        tokenizer(source, before) {
          const [raw] = leading.exec(source) ?? [];
          if (!raw) return undefined;
          // In kramdown the marker follows a list of one item, such as `* TOC`, and takes its place.
          const at = before.findLastIndex(({ type }) => type !== "def");
          if (isKramdown && before[at]?.type === "list") before.splice(at, 1, { type: "def", raw: "" });
          wholeText = this.lexer.tokens;
          return { type: "contents", raw };
        },
        renderer() {
          if (isShown || context.inSummary()) return "";
          isShown = true;
          const outline = headingsIn(wholeText).map((one) =>
            one.type === "html" ? one.raw : this.parser.parse([one]),
          );
          const { ids } = scanHtml(outline.join(""), () => "");
          const shown = context.toc.filter(({ id }) => !ids.get(id)?.isHidden);
          if (shown.length === 0) return "";
          return `<nav class="inline-contents" aria-label="${escapeHtml(context.word("contents"))}">${nestedList(shown)}</nav>\n`;
        },
      },
    ],
  };
};
