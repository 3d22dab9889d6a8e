import { htmlComment } from "../../../base/html-comment.js";
import { blockSyntax, type Found, inlineSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

const start = /\^[ \t]*(?:\n|$)|\{::options|\{::nomarkdown[^{}]*\}\n/;
const options = /^ {0,3}\{::options\b[^{}]*\}/;
const endOfBlock = /^\^[ \t]*(?=\n|$)/;
const noMarkdown = /^\{::nomarkdown\b[^{}]*\}((?:(?!\{::nomarkdown)[\s\S])*?)\{:\/(?:nomarkdown)?\}/;

/** What is not markdown is raw HTML, and is treated as any other. */
function rawToken(source: string, block: boolean): Found | undefined {
  const [raw, text = ""] = noMarkdown.exec(source) ?? [];
  if (!raw) return undefined;
  if (/<[a-z/]/i.test(text)) return { type: "html", raw, text, block };
  const plain = { type: "text", raw, text: text.replace(htmlComment, "") };
  return block ? { type: "paragraph", raw, text, tokens: [plain] } : plain;
}

/** `{::nomarkdown}`, `{::options}` and the `^` that ends a block. */
export const extension: ExtensionFactory = () => ({
  extensions: [
    blockSyntax({ name: "kramdownBlock", start }, (source) => {
      const [raw] = options.exec(source) ?? endOfBlock.exec(source) ?? [];
      if (raw) return { type: "def", raw };
      return /^\{::nomarkdown[^{}]*\}\n/.test(source) ? rawToken(source, true) : undefined;
    }),
    inlineSyntax({ name: "kramdownSpan", start: /\{::/ }, (source) => rawToken(source, false)),
  ],
});
