import { quoted } from "../../content/problem.js";
import { readAttributeList } from "../attribute-list.js";
import { calloutHtml, isCalloutName } from "../callout.js";
import { codeGroupHtml } from "../code-group.js";
import { matchesInProse } from "../code-spans.js";
import { addAttributes } from "../html/add-attributes.js";
import { escapeHtml } from "../html/escape.js";
import { blockStart, blockSyntax, type Draw, nestedBlocks } from "../tokenizing.js";
import type { ExtensionFactory } from "../types.js";

const opening = /^ {0,3}(:{3,})[ \t]*(?:([a-z][\w-]*)(?![^\s[{])|(?=\{))(.*)/i;
const closing = /^ {0,3}(:{3,})[ \t]*$/;
const nextOpening = blockStart(/ {0,3}:::/);
const deepest = 16;

/** Where the body of the container that starts `source` ends, and where its closing line does. */
function findEnd(source: string): { body: number; raw: number } | undefined {
  const open: number[] = [];
  for (const { index } of matchesInProse(source, /^ {0,3}:::/m, "drawn")) {
    const [line = ""] = /^.*/.exec(source.slice(index)) ?? [];
    const opened = opening.exec(line)?.[1]?.length;
    if (opened) open.push(opened);
    const colons = closing.exec(line)?.[1]?.length;
    if (!colons) continue;
    // A longer line of colons closes the shorter containers inside its own as well.
    while (open.length > 1 && (open.at(-1) ?? 0) < colons && (open.at(-2) ?? 0) <= colons) open.pop();
    open.pop();
    if (open.length === 0) return { body: index, raw: index + line.length };
  }
  return undefined;
}

/** `:::tip[Title]`, `::: tip Title`, `::: details` and `::: {.class}`, each down to a line of colons. */
export const extension: ExtensionFactory = (context) => {
  const hasClosingLine = /::[ \t]*\r?$/m.test(context.source);
  // A line that cannot open one must not end a paragraph, or every other extension searches on from each such line.
  const canOpen =
    hasClosingLine || [...context.source.matchAll(/:::[ \t]*([\w-]+)/g)].some(([, name = ""]) => isCalloutName(name));
  let [depth, groups] = [0, 0];
  const start = (source: string) => (depth < deepest && canOpen ? nextOpening(source) : undefined);
  return {
    extensions: [
      blockSyntax({ name: "container", start }, (source, lexer) => {
        const [line, , name = "", rest = ""] = opening.exec(source) ?? [];
        if (!line || depth >= deepest || !(hasClosingLine || isCalloutName(name))) return undefined;
        const braces = rest.lastIndexOf("{");
        const list = braces < 0 ? undefined : readAttributeList(rest.slice(braces));
        const label = (list ? rest.replace(list.raw, "") : rest).trim().replace(/^\[(.*)\]$/, "$1");
        const title = label || list?.pairs.find(([key]) => key === "title")?.[1];
        const end = findEnd(source);
        if (!end) context.warn(line, `${quoted(line.trim())} is never closed; end it with a line of three colons`);

        depth++;
        const tokens = nestedBlocks(lexer, source.slice(line.length + 1, end?.body));
        depth--;
        const titleTokens = title ? lexer.inline(title) : undefined;
        const pairs = list?.pairs.filter(([key]) => key !== "title" || label) ?? [];
        const state = list?.names.includes("open") ? "open" : "closed";
        const fold = /^(?:details|spoiler)$/i.test(name) ? state : undefined;
        const seed = `${groups++} ${source.slice(0, end?.raw).replace(/\s/g, "")}`;
        const draw: Draw = (parser) => {
          if (/^code-?group$/i.test(name)) return addAttributes(codeGroupHtml(tokens, seed, parser), pairs, context);
          const title = titleTokens && parser.parseInline(titleTokens);
          const body = parser.parse(tokens);
          const html =
            fold || title || isCalloutName(name)
              ? calloutHtml({ name, title, body, fold }, context)
              : `<div${name && ` class="${escapeHtml(name)}"`}>\n${body}</div>\n`;
          return addAttributes(html, pairs, context);
        };
        return { raw: source.slice(0, end?.raw), draw };
      }),
    ],
  };
};
