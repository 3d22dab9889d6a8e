import type { Document } from "./document.js";

/** `markup` is emphasis, code spans and escapes; `lineMarkup` is markup only before a line's first word. */
const kindOf = { sign: 0, letter: 1, space: 2, lineEnd: 3, markup: 4, lineMarkup: 5 } as const;

const kinds = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (character === "\n") return kindOf.lineEnd;
  // A table's bars only part its words.
  if (/[ \t|]/.test(character)) return kindOf.space;
  if (/[*_`~\\]/.test(character)) return kindOf.markup;
  if (/[-+=#>:]/.test(character)) return kindOf.lineMarkup;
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

function hashWords(bytes: Buffer, seed: number): number {
  let hash = seed;
  let startsLine = true;
  let followsLetter = false;
  let hasGap = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    const kind = kinds[byte];
    if (kind === kindOf.space || kind === kindOf.lineEnd) {
      hasGap = true;
      startsLine ||= kind === kindOf.lineEnd;
      continue;
    }
    if (kind === kindOf.markup || (startsLine && kind === kindOf.lineMarkup)) continue;
    const number = startsLine && byte <= 57 ? /^\d+[.)]\s/.exec(bytes.toString("latin1", at, at + 8)) : null;
    if (number) {
      at += number[0].length - 1;
      continue;
    }
    // A gap counts only where it parts two words, since Chinese and Japanese are rewrapped anywhere.
    const partsWords = hasGap && followsLetter && kind === kindOf.letter;
    hash = Math.imul(hash ^ (partsWords ? byte + 256 : byte), 16_777_619);
    followsLetter = kind === kindOf.letter;
    startsLine = hasGap = false;
  }
  return hash;
}
