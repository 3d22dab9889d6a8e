// Which posts lose a passage to a blog's own code, in Ruby, JavaScript or Python. Its patterns are read for their plain
// text and never run, since one could take any time.

import escapeRegExp from "lodash/escapeRegExp.js";
import { lineAt } from "../../content/problem.js";

export interface Cut {
  /** The first piece of text by which the passages that are cut can be recognised. */
  readonly mark: string;
  isIn(text: string): boolean;
}

/** Words that suggest hiding when they are in the name of a package, a function or a passage. */
export const signOfHiding =
  /draft|publish|hid(?:e|den)|privat|secret|redact|crypt|password|protect|expir|ignore|exclu/i;

/**
 * Matches the part of a regular expression that accepts a run of any text, such as `.*`. A run that only reaches the
 * end of an attribute, a tag or a comment does not count.
 */
const anyPassage = /(?:(?<!\\)\.|\[\\[sdw]\\[sdw]\]|\[\^(?:\\.|[^\\\]>"'])*\]|\))[*+](?!\??\)?\\?["'>-])/i;
/** The parts of a pattern that need not stand in a text as they are written. */
const varying =
  /\\\w|\((?:\?<?!|[^()]*\|)[^()]*\)|\([^()]*\)[?*]|\[[^\]]*\]|\{[\d,]+\}|\(\?[a-z]+\)|\(\?[^:>]*[:>]|.[?*]|[.+?*^$()]/gi;

/** Lowers the case, and turns `'` and a pattern's `["']` into `"`, so that both kinds of quote compare as equal. */
const folded = (text: string): string => text.toLowerCase().replace(/\[["']+\](?!\?)|'/g, '"');

/** Plugins take these apart to count words, to tidy a page or to draw them anew, and nobody keeps a secret in them. */
const usualTags = "p|a|br|img|pre|code|script|style|link|meta|iframe|svg|figure|table|h\\d";
const usualMarkup = new RegExp(
  `</?(?:${usualTags})\\b|\\b(?:src|href|alt)\\b=?|<!--|-->|https?:?|://|\`+|\\$\\$|!\\[|\\]\\(|>(?!>)|/(?!/)|[" ]`,
  "g",
);
const isTelling = (mark: string): boolean => mark.replace(usualMarkup, "") !== "";

function cutAt(pieces: readonly string[]): Cut[] {
  const marks = pieces.map((one) => one.trim()).filter((one) => one.length > 1);
  const mark = marks.find(isTelling);
  return mark ? [{ mark, isIn: (text) => marks.every((one) => folded(text).includes(one)) }] : [];
}

/** The cuts that code makes when it replaces the matches of the regular expression `source` with a fixed text. */
export function cutsByPattern(source: string): Cut[] {
  if (!anyPassage.test(source) || /[#$]\{/.test(source)) return [];
  // An escaped sign is set aside as a character for private use, so that it is not taken for syntax.
  const shifted = (sign: string, by: number): string => String.fromCharCode(sign.charCodeAt(0) + by);
  // Markdown has no tags round its paragraphs, so the pieces end at those too.
  return folded(source)
    .replace(/\\([ -/:-@[-`{-~])/g, (_, sign) => shifted(sign, 0xe000))
    .replace(varying, "\n")
    .split("|")
    .flatMap((way) => cutAt(way.replace(/[\ue000-\ue07f]/g, (sign) => shifted(sign, -0xe000)).split(/\n|<\/?p>/)));
}

const removedElements =
  /(?:\$|css|search|select|querySelector(?:All)?|find(?:_all)?)\(\s*(["'`])(.{1,300}?)\1(?:, *class_=["']([\w-]+)["'])?\s*\)(?=[^;]{0,120}?(?:;[^;"'`]{0,80}?)?\b(?:remove(?:Child)?|unlink|decompose|extract)\b(?!\(["']))/g;

/** The elements that `code` has an HTML parser take out, known by their last class, id or attribute or else their name. */
const cutsBySelector = (code: string): Cut[] =>
  [...code.matchAll(removedElements)]
    .flatMap(([, , selectors = "", className]) => (className ? `.${className}` : selectors.split(",")))
    .filter((selector) => !/^\s*(script|style|link|meta)\b|:empty/.test(selector))
    .flatMap((selector) => {
      const mark = selector.match(/(?<=[.#[]|=["']?)[\w-]+/g)?.at(-1) ?? `<${/[\w-]+(?=\s*$)/.exec(selector)?.[0]}`;
      const inTag = new RegExp(mark.startsWith("<") ? `${mark}\\b` : `(?:[<{]|:::)[^<>\\n]{0,200}\\b${mark}\\b`, "i");
      return isTelling(mark) ? { mark, isIn: (text) => inTag.test(text) } : [];
    });

const literal = String.raw`(?:/((?:\\.|[^\\\n/])+)/|%r\{((?:\\.|[^\\\n])+?)\}(?=[a-z]*\s*(?:[,)]|$))|r?"((?:\\.|[^\\\n"])+)"|r?'((?:\\.|[^\\\n'])+)')[a-z]*`;
const constant = new RegExp(String.raw`\b(\w+) *= *(?:(?:re\.compile|Regexp\.new)\(\s*)?(${literal})`, "gm");
/** A call that can take a passage out of a text, with its pattern if that is written out, and what follows it. */
const cutting = new RegExp(
  String.raw`\.(g?sub|replace(?:All)?|r?partition|split|slice|remove|reject)\b!?[(\s]*(?:${literal})?(?=([^]{0,200}))`,
  "gm",
);
const fixedText = /^[,){\s]+(?:do\s+|\([\w, ]*\) *=> *)?r?(["'`])(?:\\n|(?![\\$#{]|\1).)*\1(?!\s*[+%])/;
const keepsOnePart = /^[^)\n]*\)(\.first|\.last|\.shift|\.pop|\.take|\[-?\d\])/;
const testOfEnvironment = /\benv\b.{0,40}(?:\?(?![.?])|[=!]=|&&)|\b(?:if|unless)\b.{0,40}\benv\b/i;
/** Matches an assignment to a summary or to metadata. What such code cuts still stays in the post's text. */
const settingSummary = /(?:\.data\[.\w+.\]|\.(?:excerpt|summary|description)) *(?:\|\|)?=(?![=~])[^;\n]*/g;

/** The code with each constant's pattern written out where it is used. Every line keeps its number. */
function withoutConstants(written: string): string {
  const code = written.replace(
    /new RegExp\((["'])(.{1,300}?)\1(?:, *["']\w*["'])?\)/g,
    (_all, _quote, source: string) => `/${source.replace(/\\(.)/g, "$1").replace(/\\?\//g, "\\/")}/`,
  );
  const patterns = new Map([...code.matchAll(constant)].map(([, name, written]) => [name, written]));
  return code
    .replace(/\b(\w+)\.sub\(/g, (all, name) => (name !== "re" && patterns.has(name) ? `re.sub(${name}, ` : all))
    .replace(/(?<=[(!\s])\w+(?= *[,)])/g, (name) => patterns.get(name) ?? name);
}

/** The cuts that `code` makes, and the line of its first call that may make one. */
export function cutsIn(code: string): { line: number | undefined; cuts: Cut[] } {
  const plain = withoutConstants(code.replace(settingSummary, ""));
  const calls = [...plain.matchAll(cutting)];
  const cuts = calls.flatMap(([, method = "", slashed, braced, double, single, rest = ""]) => {
    const pattern = slashed ?? braced ?? double ?? single ?? "";
    if (/split|partition/.test(method))
      return keepsOnePart.test(rest) || (signOfHiding.test(pattern) && !/^[^)\n]*\)\.join/.test(rest))
        ? cutsByPattern(`${slashed ?? braced ?? escapeRegExp(pattern)}.*`)
        : [];
    // A pattern that starts with a capital may be a private name or code, so dropping its matches counts as a cut.
    const isDropped = method === "slice" || (/sub|replace/.test(method) && /^[,){\s]+(["'`])\1/.test(rest));
    if (isDropped && /^(\\b)?\p{Lu}/u.test(pattern)) return cutsByPattern(`${pattern}.*`);
    // A replacement that code works out usually draws the passage, so it is a cut only if there is a sign of hiding.
    const isDrawn = /sub|replace/.test(method) && !fixedText.test(rest);
    const mayHide = !/^\W*["'`]/.test(rest) && (signOfHiding.test(pattern) || testOfEnvironment.test(rest));
    return isDrawn && !mayHide ? [] : cutsByPattern(pattern);
  });
  return { line: calls[0] && lineAt(plain, calls[0].index), cuts: [...cuts, ...cutsBySelector(code)] };
}
