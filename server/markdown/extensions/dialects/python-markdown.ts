import { Tokenizer } from "marked";
import { calloutHtml } from "../../callout.js";
import { blockSyntax, type Draw, nestedBlocks } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

// `:::bash` and `#!bash` name the language and are not code. A real shebang, with a path, is both.
const languageLine = /^(?::{3,}|(#!))(\/\S*[/ ](?:env )?)?([\w#.+-]+)[ \t]*(hl_lines=.*)?(?:\n|$)/;
// In Python-Markdown a list cannot interrupt a paragraph, so what marked takes for a list item's text may be an
// indented block of code.
const codeInListItem = /^( {1,3}):{3,}[\w#.+-]+.*(?:\n(?:[ \t]*\n)*\1.*)*\n?/;
const admonition =
  /^(!!!|\?\?\?\+?) ?([a-z][\w-]*)(?: +[\w-]+)*(?: +"(.*)")? *(?=\n|$)((?:\n(?:[ \t]*\n)*(?: {4}|\t).*)*)/i;

/** The `codehilite` and `admonition` extensions. */
export const extension: ExtensionFactory = (context) => ({
  tokenizer: {
    code(source) {
      const [inItem] = codeInListItem.exec(source) ?? [];
      const code = inItem
        ? ({ type: "code", raw: inItem, text: inItem.trimEnd() } as const)
        : Tokenizer.prototype.code.call(this, source);
      if (!code) return undefined;
      // Within a list, code is indented by eight spaces however narrow the item's marker is.
      const text = code.text.replace(new RegExp(`^ {0,${code.text.search(/[^ ]|$/)}}`, "gm"), "");
      const [line, shebang, path, language, marked = ""] = languageLine.exec(text) ?? [];
      if (!line) return code;
      const lang = `${language} ${marked} ${shebang ? "linenos" : ""}`;
      return { ...code, lang, text: path ? text : text.slice(line.length) };
    },
  },
  extensions: [
    blockSyntax({ name: "admonition", start: /!!! ?[a-zA-Z]/ }, (source, lexer) => {
      const [raw, marks, name = "", title, body = ""] = admonition.exec(source) ?? [];
      if (!raw || (!body && title === undefined)) return undefined;
      const tokens = nestedBlocks(lexer, body.replace(/^(?: {4}|\t)/gm, ""));
      const fold = marks === "!!!" ? undefined : marks === "???" ? "closed" : "open";
      const titleTokens = title === undefined ? undefined : lexer.inline(title);
      const draw: Draw = (parser) => {
        const title = titleTokens && parser.parseInline(titleTokens);
        return calloutHtml({ name, fold, title, body: parser.parse(tokens) }, context);
      };
      return { raw, draw };
    }),
  ],
});
