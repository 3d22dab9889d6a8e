// Only the renderer knows what a page shows, but rendering every post that may match would take too long. So markdown is
// given two rough readings: one that has no more than the page, and one that has no less. The renderer settles the rest.

import { decodeHTML } from "entities";
import { htmlComment } from "../../base/html-comment.js";
import { blanked, withCodeMaskedInTime } from "../../markdown/code-spans.js";

/** All that the page may take out of a word: a ruby's reading, a note's mark, a link's end, a tag, a power's sign, emphasis or code. Also valid PCRE. */
export const markupInWord = String.raw`<r[tp]>[^<\n]*</r[tp]>|\[\^[^\s[\]]+\]|\]\((?:[^()\n]|\([^()\n]*\))*\)|\]\[[^\]\n]*\]|<[a-zA-Z/!][^<>\n]*>|[\^_]\{(?=\w+\})|\\(?=[-_*])|[*_~=^\x60\[\]]`;

/** No query has this character, so no phrase runs over it. */
const gap = "\0";

/** What may hide the paragraphs after it: a footnote's text, a formula, a directive, an element that is not shown, an open tag. */
const farReachingSign =
  /\[\^[^\s[\]]*(?:\]:|\[)|\\begin\{|\{::|[<{][^<>{}]*(?:\bhidden|:\s*none)|\\<[a-z!]|`<!--|<[a-z][\w-]*\s[^<]*=\s*(?:"[^"\n]*|'[^'\n]*)\n|(?:```|~~~) *(?:math|mermaid|aasvg|markdeep)|<(?:script|style|te[xm]|title|xmp|plaintext|no[sef]|iframe|select|option|object|annotation|r[tp]\b|!\[|\?)/i;

const linkAddress = /(?<!\\)\]\([^()\s]*(?: "[^"()\n]*")?\)/g;
const picture = String.raw`!\[[^[\]]*${linkAddress.source}`;
const htmlTag = String.raw`</?[a-z][a-z\d]*(?:\s+[\w-]+(?:="[^"<>]*")?)*\s*/?>`;
const fenceWithLanguage = "(?:```|~~~)[\\w#+-]*$";
/** Markup that hides only itself. Where it is code it shows, which the renderer is then asked about. */
const simpleMarkup = new RegExp(
  [picture, linkAddress.source, htmlTag, fenceWithLanguage, String.raw`&#?\w+;`].join("|"),
  "gim",
);
/** Any other markup that can hide a word, such as a formula, a table's spare cell or a container's name. */
const doubtfulSign = /<[a-z/!]|[$|\\^]|\{ ?[:.#]|[)\]]\{|\][:([]|\[[[!]|!\[|\*\[|```|~~~|#!|:::|!!!|\?\?\?|:[\w+-]+:/i;

function paragraphsWith(text: string, wanted: RegExp): string[] {
  const paragraphs: string[] = [];
  wanted.lastIndex = 0;
  for (let found = wanted.exec(text); found; found = wanted.exec(text)) {
    wanted.lastIndex = text.indexOf("\n\n", found.index + 1) + 1 || text.length;
    paragraphs.push(text.slice(text.lastIndexOf("\n\n", found.index) + 1, wanted.lastIndex));
  }
  return paragraphs;
}

/** Words that the page is sure to show. To save time it has only the paragraphs in which `wanted` matches. */
export function surelyShown(markdown: string, wanted = /\S/g): string {
  const doubt = markdown.search(farReachingSign);
  const start = doubt < 0 ? markdown : markdown.slice(0, markdown.lastIndexOf("\n\n", doubt) + 1);
  return paragraphsWith(start.replace(htmlComment, gap), wanted)
    .map((paragraph) => paragraph.replace(simpleMarkup, gap))
    .filter((paragraph) => !doubtfulSign.test(paragraph))
    .join(gap)
    .replace(/^ *#.*/gm, `$&${gap}`)
    .replaceAll("\n", " ");
}

/** Nearly the page's words: without comments, addresses and tags, but with whatever is doubtful. */
export const withoutSimpleMarkup = (markdown: string): string =>
  markdown.replace(htmlComment, gap).replace(simpleMarkup, gap);

const markupOrEscape = new RegExp(String.raw`${markupInWord}|\\(?=[!-/:-@[-\x60{-~\n])`, "g");
/** What else may stand between two words of a phrase: a comment, attributes, and the marks that start a line. */
const betweenWords = /<!--(?:(?!<!--)[\s\S])*?-->|\{[^{}\n]*\}|\n[ \t>#|]*(?:(?:[-+:]|\d+[.)]) )?/g;

/** All that the page may show: the text as it stands, which is how code shows, and again without its markup. */
export const possiblyShown = (markdown: string): string =>
  (markdown + gap + decodeHTML(markdown.replace(markupOrEscape, "").replace(betweenWords, " "))).replaceAll("\n", " ");

/** Markdown is not read in these elements, so what looks like a link there may show whole. */
const preformatted = /(?<=<(pre|script|style|textarea)\b)[\s\S]*?(?=<\/\1>|$)/gi;
/** The rest of a paragraph that may be HTML, or indented code where the parsers differ on whether a list goes on. */
const doubtfulBlock = /(?:<[a-z/!?]|-->|\n\n(?: {4}|\t))[\s\S]*?(?=\n\n|$)/gi;
/** One that follows a link's text, which has no markup in it that could hold the opening bracket. */
const addressAfterText = new RegExp(String.raw`(?=\]\()(?<=(?<![\\\]])\[[^[\]\n<$]*)${linkAddress.source}`, "g");

/** Many posts have a word such as `https` in their links alone, and this spares them the renderer. */
export function withoutLinkAddresses(markdown: string): string {
  const masked = withCodeMaskedInTime(markdown);
  if (masked === undefined) return markdown;
  const prose = masked.replace(preformatted, blanked).replace(doubtfulBlock, blanked);
  return markdown.replace(addressAfterText, (address, at: number) => (prose[at] === "]" ? "]()" : address));
}
