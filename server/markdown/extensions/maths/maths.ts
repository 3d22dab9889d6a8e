import { decodeHTML } from "entities";
import temml from "temml";
import { reasonOf } from "../../../base/errors.js";
import { quoted } from "../../../content/problem.js";
import { unitEdge } from "../../../content/reader-text.js";
import { readFenceInfo } from "../../fence-info.js";
import { escapeHtml } from "../../html/escape.js";
import { blockFormula, type Formula, inlineFormula, markupOrFormula } from "../../maths-syntax.js";
import { blockSyntax, followsWord, inlineSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";
import { equationNumbers, withPlainLabels } from "./numbers.js";
import { givenMacros, respelled } from "./tex.js";

/** The macros in which Temml keeps the state of a single formula. */
const passingMacro = /^\\(?:@|df@)/;
const leadingReference = /^\\(eq)?ref\{([^{}]+)\}/;
/** About as many signs as fit across a phone. */
const longestPiece = 24;

/** A formula in a line of text breaks only between its outer parts. One that has a long part gets a box to scroll in. */
function hasLongPiece(mathml: string): boolean {
  let [depth, length] = [0, 0];
  for (const [part] of mathml.matchAll(/<[^>]*>|&\w+;|[^<]/gu)) {
    if (!part.startsWith("<")) length++;
    else if (!part.endsWith("/>")) depth += part.startsWith("</") ? -1 : 1;
    if (length > longestPiece) return true;
    if (depth <= 1) length = 0;
  }
  return false;
}

const wideAccent = /(<mover>((?:(?!<\/?mover>).)*?)<mo [^>]*class="tml-(?:hat|tilde)-)(\d)/g;

/** Temml sizes a wide accent for Chromium by the letters of the TeX, so that `\theta` counts as six. */
const withAccentsFitted = (mathml: string): string =>
  mathml.replace(wideAccent, (_all, start: string, base: string, size: string) => {
    const letters = [...base.replace(/<[^>]*>/g, "")].length;
    return start + Math.min(Number(size), [1, 1, 2, 3, 3][letters] ?? 4);
  });

export const extension: ExtensionFactory = (context) => {
  const numbers = equationNumbers(context);
  let macros = givenMacros;
  let wasInSummary = false;
  const referring: { tex: string; markup: string }[] = [];

  /** What refers to an equation is known only at the end, since the equation may come later. */
  const lateMarkup = (tex: string, markup: string): string => {
    const isLink = !context.inSummary();
    if (isLink) referring.push({ tex, markup });
    return context.trustedLater(() => {
      const html = numbers.withReferences(markup, isLink);
      return { html, text: unitEdge + context.textOf(html) + unitEdge };
    }, tex);
  };

  /** Empty for a formula that only defines macros, and undefined for one that cannot be drawn. */
  const toMathml = (tex: string, displayMode: boolean): string | undefined => {
    // The summary repeats the start of the text, so the macros and the equations' numbers start afresh.
    if (context.inSummary() && !wasInSummary) {
      [macros, wasInSummary] = [givenMacros, true];
      numbers.restart();
    }
    try {
      const options = { displayMode, macros: { ...macros }, throwOnError: true, wrap: "tex" } as const;
      const drawn = withAccentsFitted(temml.renderToString(withPlainLabels(respelled(tex, displayMode)), options));
      macros = Object.fromEntries(Object.entries(options.macros).filter(([name]) => !passingMacro.test(name)));
      if (/^<math[^>]*>(?:<\/?mrow>)*<\/math>$/.test(drawn)) return "";
      // A reference on its own is text, and needs no font.
      const numbered =
        /^<math>(?:<mrow>)?(<a [^>]*><\/a>)(?:<\/mrow>)?<\/math>$/.exec(drawn)?.[1] ?? numbers.numbered(drawn);
      const mathml =
        !displayMode && hasLongPiece(numbered) ? `<span class="long-formula">${numbered}</span>` : numbered;
      if (mathml.includes("tml-ref")) return lateMarkup(tex, mathml);
      return context.trusted(mathml, unitEdge + context.textOf(mathml) + unitEdge, tex);
    } catch (error) {
      const reason = quoted(
        reasonOf(error)
          .split("\n")[0]
          ?.replace(/ at position \d+: *$/, "")
          .trim() ?? "",
      );
      const advice = "if it is no formula, write \\$ for a dollar sign";
      context.warn(tex, `donabe cannot draw this formula (${reason}), so it is shown as typed; ${advice}`);
      return undefined;
    }
  };
  const drawn = ({ text, raw, display }: Formula): string => toMathml(text, display) ?? escapeHtml(raw);
  const inParagraph = (formula: Formula): string => {
    const html = toMathml(formula.text, formula.display);
    return html && formula.display ? `<span class="maths">${html}</span>` : (html ?? escapeHtml(formula.raw));
  };
  const setApart = (html: string): string => html && `<div class="maths">${html}</div>\n`;
  return {
    extensions: [
      blockSyntax({ name: "mathsBlock", start: /\$\$(?!.*\$\$)|\\{1,2}\[|\\begin\{/ }, (source) => {
        const formula = blockFormula(source);
        return formula && { raw: formula.raw, draw: () => setApart(drawn(formula)) };
      }),
      inlineSyntax({ name: "maths", start: /\$/ }, (source, lexer, before) => {
        const isDollar = source.startsWith("$");
        if ((isDollar ? followsWord(before) : !source.startsWith("\\")) || lexer.state.inRawBlock) return undefined;
        const formula = inlineFormula(source, context.dialect.parser);
        return formula && { raw: formula.raw, draw: () => inParagraph(formula) };
      }),
      inlineSyntax({ name: "equationReference" }, (source, lexer) => {
        const [raw, , label] = leadingReference.exec(source) ?? [];
        // A reference to a label that the post lacks stays text, since the post is then probably about LaTeX.
        if (!raw || lexer.state.inRawBlock || !context.source.includes(`\\label{${label}}`)) return undefined;
        return { raw, draw: () => drawn({ text: raw, raw, display: false }) };
      }),
    ],
    renderer: {
      // The scripts that draw formulas elsewhere find them inside HTML blocks too.
      html(token) {
        if (token.block && context.options.html !== "escape")
          token.text = token.text.replace(markupOrFormula, (all, _element, display?: string, inline?: string) => {
            const tex = display ?? inline;
            return (tex?.trim() ? toMathml(decodeHTML(tex), display !== undefined) : undefined) ?? all;
          });
        return false;
      },
      code({ text, lang }) {
        const mathml = readFenceInfo(lang).language === "math" ? toMathml(text, true) : undefined;
        return mathml === undefined ? false : setApart(mathml);
      },
    },
    finish(html) {
      for (const { tex, markup } of referring.splice(0)) numbers.warnOfUnknown(tex, markup);
      return html;
    },
  };
};
