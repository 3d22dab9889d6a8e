import type { Tokens } from "marked";
import temml from "temml";
import { reasonOf } from "../../base/errors.js";
import { quoted } from "../../content/problem.js";
import { readFenceInfo } from "../fence-info.js";
import { escapeHtml } from "../html/escape.js";
import { followsWord } from "../inline-boundary.js";
import type { ExtensionFactory } from "../types.js";

const block = /^ {0,3}\$\$((?:(?!\$\$|\n\s*\n)[\s\S])+)\$\$[ \t]*(?:\n|$)/;
// No space inside either dollar and no letter or digit outside, which keeps prices and shell variables prose.
const inline = /^(?:\$\$([^$`]+)\$\$|\$`([^`]+)`\$|\$(?!\s)((?:\\.|[^$`\\])+)(?<!\s)\$(?![\w{]))/;

export const extension: ExtensionFactory = (context) => {
  const toMathml = (tex: string, displayMode: boolean): string | undefined => {
    try {
      return context.trusted(temml.renderToString(tex, { displayMode, throwOnError: true, wrap: "tex" }), tex);
    } catch (error) {
      const reason = quoted(reasonOf(error).split("\n")[0]?.trim() ?? "");
      context.warn(tex, `this formula cannot be read (${reason}); correct it, or write \\$ for a plain dollar sign`);
      return undefined;
    }
  };
  const renderer = ({ text, raw, display }: Tokens.Generic): string =>
    toMathml(text, Boolean(display)) ?? escapeHtml(raw);
  return {
    extensions: [
      {
        name: "mathsBlock",
        level: "block",
        start: (source) => /\n(?=\$\$(?!.*\$\$))/.exec(source)?.index,
        tokenizer(source) {
          const [raw, text] = block.exec(source) ?? [];
          return raw ? { type: "mathsBlock", raw, text, display: true } : undefined;
        },
        renderer: (token) => `<div class="maths">${renderer(token)}</div>\n`,
      },
      {
        name: "maths",
        level: "inline",
        start: (source) => source.indexOf("$"),
        tokenizer(source, before) {
          const [raw, display, quotedTex, tex] = inline.exec(source) ?? [];
          if (!raw || followsWord(before) || this.lexer.state.inRawBlock) return undefined;
          return { type: "maths", raw, text: display ?? quotedTex ?? tex, display };
        },
        renderer,
      },
    ],
    renderer: {
      code({ text, lang }) {
        const mathml = readFenceInfo(lang).language === "math" && toMathml(text, true);
        return mathml ? `<div class="maths">${mathml}</div>\n` : false;
      },
    },
  };
};
