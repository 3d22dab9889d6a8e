// Patterns for `git grep`, over the bytes of UTF-8. They may match too much, but never too little.
import { decodeHTMLStrict } from "entities";
import { addUnder } from "../../base/lists-by-key.js";
import { spellingsOf, variantsOf } from "./matching/letters.js";
import type { Matcher } from "./matching/matcher.js";
import { markupInWord } from "./rough-text.js";

const escaped = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");

/** Characters that differ only in their last byte share a class, and one test of the first byte passes over the rest. */
function anyOf(characters: readonly string[]): string {
  const endings = new Map<string, string[]>();
  for (const bytes of characters.map((character) => Buffer.from(character)))
    addUnder(endings, escaped(bytes.subarray(0, -1)), escaped(bytes.subarray(-1)));
  const classes = [...endings].map(([start, last]) => `${start}[${last.join("")}]`);
  const single = classes.filter((one) => one.startsWith("["));
  const longer = classes.filter((one) => !one.startsWith("["));
  return [...single, ...(longer.length > 0 ? [`(?=[\\x80-\\xff])(?:${longer.join("|")})`] : [])].join("|");
}

function patternFor({ clue, clueStartsWord }: Matcher): string {
  const letters = spellingsOf(clue).map(({ characters, shared }) => {
    const before = shared.map((character) => escaped(Buffer.from(character)));
    return `(?:${anyOf(characters)}${before.length > 0 ? `|(?<=${before.join("|")})` : ""})`;
  });
  return (clueStartsWord ? "(?<![A-Za-z0-9])" : "") + letters.join("(?:(?![ A-Za-z])(?&gap))?");
}

/** What may stand between two letters. */
const gap = `(?(DEFINE)(?<gap>(?:${markupInWord}|${anyOf([...variantsOf(""), "-", ...variantsOf("-")])})+))`;

/** The pattern for one term, given its matcher in each language. It is undefined if grep cannot look for the term. */
export function grepPattern(matchers: readonly Matcher[]): string | undefined {
  if (matchers.some(({ clue }) => clue === "")) return undefined;
  return [...new Set(matchers.map(patternFor))].join("|") + gap;
}

/** Whether a text writes a part of a word as an entity, like `caf&eacute;`, which the patterns do not allow for. */
export function hasLetterEntities(bytes: Buffer): boolean {
  if (!bytes.includes(0x26)) return false;
  const entities = new Set(bytes.toString("latin1").match(/&#?\w{1,32};/g));
  return [...entities].some((entity) => /^[-‐‑\p{L}\p{N}\p{M}\p{Cf}]/u.test(decodeHTMLStrict(entity)));
}
