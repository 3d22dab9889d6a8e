import { crc32 } from "node:zlib";
import { bodyOf, type Document } from "./document.js";

const comment = /<!--[\s\S]*?(?:-->|$)/g;
/** A line that only underlines a heading, draws a rule or aligns a table's columns. */
const ruleLine = /^[-=:|\s]+$/;
/** Quotes, bullets, a heading's marks and emphasis, in any order. A mark that is escaped is none. */
const leadingMarks = /^(?:[\s|>#*_`~]|(?:-+|\+)(?=\s|$)){1,400}/;
const itemNumber = /^(\d{1,6})[.)](?=\s|$)/;
/** Marks that change what is said: a strike, a subscript or a product such as `x_2` and `2*3`, and a table's empty cell. */
const meaningMarks = /~~(?!~)(?<!~~~)|(?<=[a-z\d])\\?_(?=[a-z\d{])|(?<=\d)\\?\*(?=\d)|\|(?=[ \t]*\|)/gi;
/** A heading's marks and dashes that stand alone, wherever a rewrap has put them; emphasis, code spans and escapes. */
const looseMarks = /(?<![^\s|])[*_`~\\]*(?:#+|-+(?=\s|$))|[*_`~\\]+/g;
/** Whatever parts words and is not one plain space. A table's bars do no more than that. */
const wideGap = /[\s|]{2,}|[^\S ]|\|/g;
/** A gap counts only where it parts two words, since Chinese and Japanese are rewrapped anywhere. */
const idleGap = / (?:(?![a-z\d])|(?<![a-z\d] ))/gi;

/** A hash of a text's title and words, which a reformat leaves as it is. Every past version is hashed, so this parses nothing. */
export function wordingOf(document: Document, body = bodyOf(document)): number {
  return crc32(wordsIn(body.replace(comment, " ")), crc32(wordsIn(document.title ?? "")));
}

const foldersInAddress = /(?<=\]\(<?|\]: ?<?|\b(?:src|href|poster|file)=["']?)(?![a-z]+:|\/)[^\s()<>"'#?]*\//gi;

/** The same without the folders in its relative addresses, which a move has to correct. */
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
