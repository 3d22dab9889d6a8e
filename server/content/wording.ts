import { crc32 } from "node:zlib";
import { htmlComment } from "../base/html-comment.js";
import { bodyOf, type Document } from "./document.js";

/** A line that only underlines a heading, draws a rule or aligns a table's columns. */
const ruleLine = /^[-=:|\s]+$/;
/** Quotes, bullets, a heading's marks and emphasis, in any order. A mark that is escaped is none. */
const leadingMarks = /^(?:[\s|>#*_`~]|(?:-+|\+)(?=\s|$)){1,400}/;
const itemNumber = /^(\d{1,6})[.)](?=\s|$)/;
/** Marks that change what is said: a strike, a subscript or a product such as `x_2` and `2*3`, and a table's empty cell. */
const meaningMarks =
  /~~(?!~)(?<!~~~)|_(?<=[a-z\d]\\?_)(?=[a-z\d{])|\*(?<=\d\\?\*)(?=\d)|[-*](?<=\d(?: |\n\\).)(?=\s\d)|\|(?=[ \t]*\|)/gi;
/** A heading's marks and dashes that stand alone, wherever a rewrap has put them; emphasis, code spans and escapes. */
const looseMarks = /(?<![^\s|])[*_`~\\]*(?:#+|-+(?=\s|$))|[*_`~\\]+/g;
/** Whatever parts words and is not one plain space. A table's bars do no more than that. */
const wideGap = /[\s|]{2,}|[^\S ]|\|/g;
/** A gap counts only where it parts two words, since Chinese and Japanese are rewrapped anywhere. */
const spaced = String.raw`[a-zA-Z\d\u00c0-\u0dff\u10a0-\u10ff\u1e00-\u1fff\uac00-\ud7af]`;
const idleGap = new RegExp(` (?:(?!${spaced})|(?<!${spaced} ))`, "g");

/** A comment, to be passed over; a fence with its indentation; or code or a formula within a line. A rough look is enough here. */
const verbatim =
  /<!--[\s\S]*?(?:-->|$)|^([ \t>]*)(```|~~~).*\n([\s\S]*?)(?:^[ \t>]*\2|(?![\s\S]))|`([^`\n]+)`|\$\$([^$]+)\$\$|\$(?<![\w\\]\$)(?!\s)([^$\n]*[^\s$])\$(?!\d)/gm;

/**
 * The signs in code and formulas, and the indentation of code. `wordsIn` drops them as markdown's marks, but there they
 * have a meaning.
 */
function signsIn(body: string): string {
  let signs = "";
  for (const [, indent = "", , fenced, ...spans] of body.matchAll(verbatim)) {
    const lines = fenced?.split("\n").map((line) => line.slice(indent.length).trimEnd());
    signs += lines ? lines.filter(Boolean).join("\n") : spans.join("").replace(/[^-+*_~#|>=:\\]/g, "");
  }
  return signs;
}

/** A hash of a text's title and words, which a reformat leaves as it is. Every past version is hashed, so this parses nothing. */
export function wordingOf(document: Document, body = bodyOf(document)): number {
  return crc32(wordsIn(body.replace(htmlComment, " ")), crc32(wordsIn(document.title ?? "") + signsIn(body)));
}

const foldersInAddress = /(?<=\]\(<?|\]: ?<?|\b(?:src|href|poster|file)=["']?)(?![a-z]+:|\/)[^\s()<>"'#?]*\//gi;

/** Like `wordingOf`, but ignores the folders in relative addresses, since moving a post has to change those. */
export const wordingAnywhere = (document: Document): number =>
  wordingOf(document, bodyOf(document).replace(foldersInAddress, ""));

function wordsIn(text: string): string {
  let followsBlank = true;
  let isInList = false;
  const lines = text
    .replace(meaningMarks, "¤")
    .split("\n")
    .map((line) => {
      const rest = ruleLine.test(line) ? "" : line.replace(leadingMarks, "");
      const [number = "", digits] = itemNumber.exec(rest) ?? [];
      // Only `1.` starts a list inside a paragraph. A year there, or in an item, ends a sentence that was rewrapped.
      const isItem = digits !== undefined && (followsBlank || digits === "1" || (isInList && digits.length < 4));
      if (isItem || (followsBlank && line !== "" && rest === line)) isInList = isItem;
      followsBlank = rest === "";
      return isItem ? rest.slice(number.length) : rest;
    });
  return lines.join(" ").replace(looseMarks, "").replace(wideGap, " ").replace(idleGap, "");
}
