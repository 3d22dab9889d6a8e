import { createRequire } from "node:module";
import { decodeHTML } from "entities/decode";
import { Lexer, type Token } from "marked";
import { detached } from "../base/detached.js";
import { orUndefined } from "../base/errors.js";
import { dollarFormula } from "./dollar-formula.js";
import { onOneLine, ReaderText } from "./reader-text.js";

const require = createRequire(import.meta.url);

export interface LeadingHeading {
  /** What a reader sees of it, if anything. */
  readonly text: string | undefined;
  /**
   * The heading with its formulas, marks and hidden words still in it. URLs are made from this text, so it must stay
   * the same when the rules for `text` change.
   */
  readonly typed: string;
  /** Its text with its code and formulas as typed, if it has any. */
  readonly withMarks: string | undefined;
  /** How much of the body it takes. */
  readonly length: number;
  /** For a heading below a picture: the body with the heading still in it. */
  readonly wholeBody?: string;
}

// Not every `<…>` is markup: a title may be about `Vec<T>`.
const markup = /^<(!--|\/?(a|b|i|u|s|em|strong|small|sup|sub|span|img|br|code|kbd|mark|del)[\s/>])/;
const heading =
  /^(?:\s*<!--(?:(?!-->)[\s\S]){0,2000}-->)*\s*?(?:^ {0,3}#[ \t]+(\S.{0,999})$|^ {0,3}(?=([^\s#>`<].{0,999}))\2\n {0,3}=+[ \t]*$)/my;

/** Matches a footnote's mark or a formula. An escape and a code span are matched only to be passed over. */
export const markOrFormula = new RegExp(String.raw`\\.|(\x60+).+?\1|(\[\^[^\]\s]+\])|(?<!\w)(?:${dollarFormula})`, "g");

/** The first-level heading that a body starts with. */
export function leadingHeading(body: string): LeadingHeading | undefined {
  heading.lastIndex = 0;
  const match = heading.exec(body);
  if (!match) return undefined;
  const source = (match[1] ?? match[2] ?? "").trim().replace(/ #+$| \{#[\w-]+\}$/, "");
  const typed = detached(Lexer.lexInline(source).map(textOf).join("").trim().normalize());
  const text = /[<$]|\[\^/.test(source) ? detached(shownText(source, body)) : typed;
  const withMarks =
    /[`$]/.test(source) && (text === typed || !/<\w|\[\^/.test(source)) ? detached(textWithMarks(source)) : undefined;
  return typed ? { text: text || undefined, typed, withMarks, length: match[0].length } : undefined;
}

const leadingPictures = /^\s*(?:(?:\[?!\[[^\n]{0,1000}[)\]}]|<img [^<>]{1,1000}>)[ \t]*\n\s*){1,5}?(?=^ {0,3}#[ \t])/m;

/** The first-level heading that follows the pictures with which a body starts, and the body with blank lines in its place. */
export function headingBelowPictures(body: string): { heading: LeadingHeading; rest: string } | undefined {
  const found = /^\s*(?:\[?!\[|<img )/.test(body) ? leadingPictures.exec(body.slice(0, 6000)) : null;
  const heading = found?.index === 0 ? leadingHeading(body.slice(found[0].length)) : undefined;
  if (!found || !heading?.text) return undefined;
  const [start, end] = [found[0].length, found[0].length + heading.length];
  const rest = body.slice(0, start) + body.slice(start, end).replace(/.+/g, "") + body.slice(end);
  // `typed` is emptied because URLs are made from it, and a heading below a picture must not change the post's URL.
  return { heading: { ...heading, typed: "", wholeBody: body }, rest };
}

function textWithMarks(source: string): string {
  const kept: string[] = [];
  const masked = source.replace(markOrFormula, (all) =>
    /^[`$]/.test(all) ? `\ue000${kept.push(all) - 1}\ue000` : all,
  );
  const text = Lexer.lexInline(masked).map(textOf).join("").trim();
  return text.replace(/\ue000(\d+)\ue000/g, (all, index) => kept[Number(index)] ?? all).normalize();
}

function shownText(source: string, body: string): string {
  const marked = source.replace(markOrFormula, (all, _ticks, mark, doubled, quoted, plain) => {
    const tex = doubled ?? quoted ?? plain;
    return mark && body.includes(`${mark}:`) ? "" : (tex && mathmlOf(tex)) || all;
  });
  const isMarkup = (tag: string): boolean =>
    markup.test(tag) || /^<r[tp]>/.test(tag) || marked.includes(`</${/\w+/.exec(tag)?.[0]}>`);
  const reader = new ReaderText();
  const read = (token: Token): void => {
    if (token.type === "html" && isMarkup(token.raw)) reader.write(token.raw);
    else if (token.type !== "image" && "tokens" in token && token.tokens) token.tokens.forEach(read);
    else reader.add(textOf(token));
  };
  Lexer.lexInline(marked).forEach(read);
  return onOneLine(reader.take()).normalize();
}

export function mathmlOf(tex: string): string | undefined {
  const temml: typeof import("temml").default = require("temml");
  // A formula that defines macros is not drawn, since it could grow without end and no deadline applies here.
  return /#|def/.test(tex) ? undefined : orUndefined(() => temml.renderToString(tex, { throwOnError: true }));
}

function textOf(token: Token): string {
  if (token.type === "image" || (token.type === "html" && markup.test(token.raw))) return "";
  if ("tokens" in token && token.tokens) return token.tokens.map(textOf).join("");
  if (token.type === "text") return decodeHTML(token.text);
  return "text" in token ? token.text : "";
}
