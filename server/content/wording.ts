import type { Document } from "./document.js";

/** `markup` is emphasis, code spans and escapes; `blockMark` is markup only in some places. */
const kindOf = { sign: 0, letter: 1, space: 2, lineEnd: 3, markup: 4, blockMark: 5 } as const;

const kinds = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (character === "\n") return kindOf.lineEnd;
  // A table's bars only part its words.
  if (/[ \t|]/.test(character)) return kindOf.space;
  if (/[*_`~\\]/.test(character)) return kindOf.markup;
  if (/[-+=#>:]/.test(character)) return kindOf.blockMark;
  return /[a-z\d]/i.test(character) ? kindOf.letter : kindOf.sign;
});

const commentsAndHardSpaces = /<!--[\s\S]*?(?:-->|$)|\u00a0/g;

/**
 * A hash of a text's title and words, which a reformat leaves as it is. Every past version is hashed, so this goes over
 * the bytes once and parses nothing.
 */
export function wordingOf({ title = "", bodyBytes }: Document): number {
  const hasUnseen = bodyBytes.includes("<!--") || bodyBytes.includes("\u00a0");
  const body = hasUnseen ? Buffer.from(bodyBytes.toString().replace(commentsAndHardSpaces, " ")) : bodyBytes;
  return hashWords(body, hashWords(Buffer.from(title), 0));
}

/** A line that only underlines a heading, draws a rule or aligns a table's columns. */
const ruleLine = /^[-=:|\s]+$/;
/** A heading's marks and dashes that stand alone, wherever a rewrap has put them. */
const looseMark = /^(?:#+|-+(?=\s|$))/;
const quoteOrBullet = /^(?:>|\+(?=\s|$))/;
const itemNumber = /^(\d+)[.)]\s/;

/** How many bytes of markup start at `at`, which follows white space. */
function markLength(bytes: Buffer, at: number, startsLine: boolean): number {
  const [rest = ""] = bytes.toString("latin1", at, at + 400).split("\n", 1);
  if (!startsLine) return looseMark.exec(rest)?.[0].length ?? 0;
  const isEscaped = bytes[at - 1] === 92;
  const mark = looseMark.exec(rest) ?? (isEscaped ? null : (ruleLine.exec(rest) ?? quoteOrBullet.exec(rest)));
  return mark?.[0].trimEnd().length ?? 0;
}

function hashWords(bytes: Buffer, seed: number): number {
  let hash = seed;
  let startsLine = true;
  let followsLetter = false;
  let hasGap = true;
  let lineEnds = 2;
  let isInList = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    const kind = kinds[byte];
    if (kind === kindOf.space || kind === kindOf.lineEnd) {
      hasGap = true;
      if (kind === kindOf.lineEnd) lineEnds++;
      startsLine ||= kind === kindOf.lineEnd;
      continue;
    }
    if (kind === kindOf.markup) continue;
    const marks = hasGap && kind === kindOf.blockMark ? markLength(bytes, at, startsLine) : 0;
    if (marks > 0) {
      at += marks - 1;
      continue;
    }
    const [number, digits = ""] =
      (startsLine && byte <= 57 && itemNumber.exec(bytes.toString("latin1", at, at + 8))) || [];
    // Only `1.` starts a list inside a paragraph. A year there, or in an item, ends a sentence that was rewrapped.
    if (number && (lineEnds > 1 || digits === "1" || (isInList && digits.length < 4))) {
      isInList = true;
      at += number.length - 2;
      continue;
    }
    if (lineEnds > 1 && bytes[at - 1] === 10) isInList = false;
    // A gap counts only where it parts two words, since Chinese and Japanese are rewrapped anywhere.
    const partsWords = hasGap && followsLetter && kind === kindOf.letter;
    hash = Math.imul(hash ^ (partsWords ? byte + 256 : byte), 16_777_619);
    followsLetter = kind === kindOf.letter;
    startsLine = hasGap = false;
    lineEnds = 0;
  }
  return hash;
}
