// Which characters count as the same letter, and where a word ends.
import { addUnder } from "../../../base/lists-by-key.js";

/** Scripts written without spaces, and Korean, whose particles are joined to the word. */
const unspacedScripts = ["Han", "Hiragana", "Katakana", "Hangul", "Thai", "Lao", "Khmer", "Myanmar", "Tibetan"];
export const unspaced = `[${unspacedScripts.map((name) => String.raw`\p{sc=${name}}`).join("")}ーｰﾞﾟ\u3099\u309a]`;

/** Accents, the vowel points of Hebrew and Arabic, and marks without width such as the soft hyphen. */
export const ignored = String.raw`(?:[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u065f\u0670\ufe00-\ufe0f]|[\u00ad\u0640\u200c\u2060]|\u200d)`;
const isIgnored = new RegExp(ignored, "gu");

/** A character of a word, in a script that puts spaces between words. */
export const wordCharacter = String.raw`(?:(?!${unspaced}|ʼ)[\p{L}\p{N}\p{M}\u00ad\u200c\u200d\u2060])`;
export const spacedWords = new RegExp(`${wordCharacter}+`, "gu");
export const unspacedRuns = new RegExp(`${unspaced}+`, "gu");

const wordCharacterHere = new RegExp(wordCharacter, "uy");

export function isInWord(text: string, at: number): boolean {
  if (at < 0 || at >= text.length) return false;
  wordCharacterHere.lastIndex = at;
  return wordCharacterHere.test(text);
}

/** What Unicode does not decompose, or should not: й is a letter of its own, and the stemmers need it. */
const spelledOut = new Map(
  "ßss æae œoe øo łl đd ðd þth ħh ıi ςσ йй ’' ‘' ʼ' ‐- ‑-".split(" ").map((pair) => [pair.charAt(0), pair.slice(1)]),
);

/** The blocks of Unicode in which a letter has another case or form. */
const blocks = [
  [0x41, 0x33ff],
  [0xa640, 0xabff],
  [0xf900, 0xffef],
  [0x10400, 0x104ff],
  [0x1d400, 0x1d7ff],
  [0x1e900, 0x1e94f],
] as const;

// Symbols are left out, because ™ would become a part of the word before it.
const letterOrFullWidth = /[\p{L}\p{N}\p{M}\uff01-\uff5e]/u;

function plainForm(character: string): string {
  const known = spelledOut.get(character.toLowerCase());
  if (known) return known;
  if (!letterOrFullWidth.test(character)) return character.replace(isIgnored, "");
  const parts = character.normalize("NFKD").toLowerCase().replace(isIgnored, "");
  return parts === character ? parts : Array.from(parts, (part) => spelledOut.get(part) ?? part).join("");
}

const plainForms = new Map<string, string>();
const variants = new Map<string, string[]>();

/** Filling the tables takes some 50 ms, so it is left until a text needs them. */
function fillTables(): void {
  if (plainForms.size > 0) return;
  for (const [first, last] of blocks) {
    for (let code = first; code <= last; code++) {
      const character = String.fromCodePoint(code);
      const form = plainForm(character);
      if (form === character) continue;
      plainForms.set(character, form);
      for (const letter of new Set(form === "" ? [""] : form)) addUnder(variants, letter, character);
    }
  }
}

/** Without case, accents or variant forms: `Straße` gives `strasse`. */
export function fold(text: string): string {
  return text.replace(/[A-Z]|\P{ASCII}/gu, (character) => {
    if (character <= "Z") return character.toLowerCase();
    fillTables();
    return plainForms.get(character) ?? character;
  });
}

/** The other characters that fold to `letter`, alone or among others. For "", those that fold to nothing. */
export function variantsOf(letter: string): readonly string[] {
  fillTables();
  return variants.get(letter) ?? [];
}

/** How one letter of a folded text may be written. */
interface Spelling {
  readonly characters: readonly string[];
  /** The characters that hold the letter before this one too, as ß does for the second s. */
  readonly shared: readonly string[];
}

export function spellingsOf(folded: string): Spelling[] {
  return [...folded].map((letter, at, letters) => ({
    characters: [letter, ...variantsOf(letter)],
    shared: at === 0 ? [] : variantsOf(letter).filter((variant) => fold(variant).includes(letters[at - 1] + letter)),
  }));
}
