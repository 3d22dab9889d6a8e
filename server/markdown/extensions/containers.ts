import { quoted } from "../../content/problem.js";
import { readAttributeList } from "../attribute-list.js";
import { calloutHtml, isCalloutName } from "../callout.js";
import { codeGroupHtml } from "../code-group.js";
import { containerOpening, endOfContainer } from "../container-syntax.js";
import { addAttributes } from "../html/add-attributes.js";
import { escapeHtml } from "../html/escape.js";
import { blockStart, blockSyntax, type Draw, nestedBlocks } from "../tokenizing.js";
import type { ExtensionFactory } from "../types.js";

const nextOpening = blockStart(/ {0,3}:::/);
const deepest = 16;

/** `:::tip[Title]`, `::: tip Title`, `::: details` and `::: {.class}`, each down to a line of colons. */
export const extension: ExtensionFactory = (context) => {
  const hasClosingLine = /::[ \t]*\r?$/m.test(context.source);
  // A line of colons that cannot open a container must not end a paragraph, or every other extension would search the
  // text again from each such line.
  const canOpen =
    hasClosingLine || [...context.source.matchAll(/:::[ \t]*([\w-]+)/g)].some(([, name = ""]) => isCalloutName(name));
  let [depth, groups] = [0, 0];
  const start = (source: string) => (depth < deepest && canOpen ? nextOpening(source) : undefined);
  return {
    extensions: [
      blockSyntax({ name: "container", start }, (source, lexer) => {
        const [line, , name = "", rest = ""] = containerOpening.exec(source) ?? [];
        if (!line || depth >= deepest || !(hasClosingLine || isCalloutName(name))) return undefined;
        const braces = rest.lastIndexOf("{");
        const list = braces < 0 ? undefined : readAttributeList(rest.slice(braces));
        const label = (list ? rest.replace(list.raw, "") : rest).trim().replace(/^\[(.*)\]$/, "$1");
        const title = label || list?.pairs.find(([key]) => key === "title")?.[1];
        const end = endOfContainer(source);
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
