import { dollarFormula } from "../content/dollar-formula.js";
import type { Dialect } from "./dialect.js";

export interface Formula {
  readonly raw: string;
  readonly text: string;
  readonly display: boolean;
}

const dollarBlock = /^ {0,3}\$\$((?:(?!\$\$|\n\s*\n)[\s\S])+)\$\$[ \t]*(?:\n|$)/;
const bracketBlock = /^ {0,3}(\\\\?)\[((?:(?!(?<!\\)\1[[\]]|\n\s*\n)[\s\S])+?)\1\][ \t]*(?:\n|$)/;
const environment =
  /^ {0,3}\\begin\{((?:equation|eqnarray|align|flalign|alignat|gather|multline)\*?)\}(?:(?!\\begin\{\1\})[\s\S]){1,10000}?\\end\{\1\}/;

const dollars = new RegExp(`^(?:${dollarFormula})`);
const spacedDollars = /^\$ ([^$`\n]+) \$(?![\w{])/;
// `\(..\)` or `\[..\]`. Where markdown would eat a backslash before MathJax saw it, people type two.
const brackets = /^(\\\\?)(?:\(((?:(?!\1\()[^`])+?)\1\)|\[((?:(?!\1\[)[^`])+?)\1\])/;

const texSign = /\\[a-z]|(?<!\\)[\^_=+<>{]/i;
const wordOrYear = /[a-z]{3}|\d{4}|[^\P{L}a-z\p{sc=Greek}]|^\W*$/iu;

/** Backslashes before brackets are also how markdown escapes them, as in `\[sic\]`. */
const readsAsTex = (text: string): boolean => texSign.test(text) || !wordOrYear.test(text);

export function blockFormula(source: string): Formula | undefined {
  const dollar = dollarBlock.exec(source);
  if (dollar) return { raw: dollar[0], text: dollar[1] ?? "", display: true };
  const [raw, , text = ""] = bracketBlock.exec(source) ?? [];
  const isSetApart = /^\s[\s\S]*\s$/.test(text) && (text.includes("\n") || readsAsTex(text));
  if (raw && (texSign.test(text) || isSetApart)) return { raw, text, display: true };
  const [whole] = environment.exec(source) ?? [];
  return whole ? { raw: whole, text: whole, display: true } : undefined;
}

export function inlineFormula(source: string, parser: Dialect["parser"]): Formula | undefined {
  if (source.startsWith("\\")) {
    const [raw, slashes, round, square] = brackets.exec(source) ?? [];
    if (!raw || (slashes !== "\\" && parser === "github")) return undefined;
    if (round) return readsAsTex(round) ? { raw, text: round, display: false } : undefined;
    return square && /\\[a-z]|.\^/i.test(square) ? { raw, text: square, display: true } : undefined;
  }
  const spaced = parser === "python-markdown" ? spacedDollars.exec(source) : null;
  if (spaced?.[1] && readsAsTex(spaced[1])) return { raw: spaced[0], text: spaced[1], display: false };
  const [raw, doubled, quoted, text] = dollars.exec(source) ?? [];
  if (!raw) return undefined;
  return { raw, text: doubled ?? quoted ?? text ?? "", display: Boolean(doubled) && parser !== "kramdown" };
}

/** A comment, an element that holds no prose, or a tag; or else a formula with no tag in it, set apart or inline. */
export const markupOrFormula =
  /<!--[\s\S]*?(?:-->|$)|<(pre|code|script|style|textarea|svg)\b[\s\S]*?(?:<\/\1|$)|<[a-z/](?:"[^"]*"|'[^']*'|[^"'<>])*>|(?:\$\$|\\\[)((?:(?!<[a-z/!])[^$]){1,5000}?)(?:\$\$|\\\])|\\\(((?:(?!<[a-z/!])[^$]){1,1000}?)\\\)/gi;
