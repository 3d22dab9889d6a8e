import { decodeHTML } from "entities";
import temml from "temml";
import { reasonOf } from "../../base/errors.js";
import { quoted } from "../../content/problem.js";
import { unitEdge } from "../../content/reader-text.js";
import { readFenceInfo } from "../fence-info.js";
import { escapeHtml } from "../html/escape.js";
import { blockFormula, type Formula, inlineFormula, markupOrFormula } from "../maths-syntax.js";
import { blockSyntax, followsWord, inlineSyntax } from "../tokenizing.js";
import type { ExtensionFactory } from "../types.js";

// MathJax takes `\mbox{# of cups}` as it stands, where TeX would want a parameter.
const hashInText = /(?<=\\(?:mbox|text)\{[^{}]{0,200})(?<!\\)#(?!\d)/g;

export const extension: ExtensionFactory = (context) => {
  const toMathml = (tex: string, displayMode: boolean): string | undefined => {
    try {
      const macros = { "\\mbox": "\\text{#1}" };
      const options = { displayMode, macros, throwOnError: true, wrap: "tex" } as const;
      const mathml = temml.renderToString(tex.replace(hashInText, "\\#"), options);
      return context.trusted(mathml, unitEdge + context.textOf(mathml) + unitEdge, tex);
    } catch (error) {
      const reason = quoted(reasonOf(error).split("\n")[0]?.trim() ?? "");
      context.warn(tex, `this formula cannot be read (${reason}); correct it, or write \\$ for a plain dollar sign`);
      return undefined;
    }
  };
  const drawn = ({ text, raw, display }: Formula): string => toMathml(text, display) ?? escapeHtml(raw);
  return {
    extensions: [
      blockSyntax({ name: "mathsBlock", start: /\$\$(?!.*\$\$)|\\{1,2}\[|\\begin\{/ }, (source) => {
        const formula = blockFormula(source);
        return formula && { raw: formula.raw, draw: () => `<div class="maths">${drawn(formula)}</div>\n` };
      }),
      inlineSyntax({ name: "maths", start: /\$/ }, (source, lexer, before) => {
        const isDollar = source.startsWith("$");
        if ((isDollar ? followsWord(before) : !source.startsWith("\\")) || lexer.state.inRawBlock) return undefined;
        const formula = inlineFormula(source, context.dialect.parser);
        return formula && { raw: formula.raw, draw: () => drawn(formula) };
      }),
    ],
    renderer: {
      // The scripts that drew other engines' formulas found them inside HTML blocks too.
      html(token) {
        if (token.block && context.options.html !== "escape" && context.dialect.parser !== "github")
          token.text = token.text.replace(markupOrFormula, (all, _element, display?: string, inline?: string) => {
            const tex = display ?? inline;
            return (tex?.trim() && toMathml(decodeHTML(tex), display !== undefined)) || all;
          });
        return false;
      },
      code({ text, lang }) {
        const mathml = readFenceInfo(lang).language === "math" && toMathml(text, true);
        return mathml ? `<div class="maths">${mathml}</div>\n` : false;
      },
    },
  };
};
