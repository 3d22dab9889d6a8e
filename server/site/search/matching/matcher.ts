import type { SearchLanguage } from "./languages.js";
import { fold, ignored, isInWord, spacedWords, spellingsOf } from "./letters.js";
import type { QueryTerm } from "./query.js";

/** What a match counts for. `part` is the start of a longer word, or a piece of a compound. */
export const strengths = { asTyped: 1, variant: 0.9, form: 0.7, part: 0.3 } as const;

export interface Match {
  readonly start: number;
  readonly end: number;
  readonly strength: number;
}

/** Finds one term in texts of one language. */
export interface Matcher {
  /** Folded letters that every match holds, by which to narrow the field. Empty for a term of punctuation. */
  readonly clue: string;
  readonly clueStartsWord: boolean;
  /** Folded letters with which a word of every match starts, by which to look in an index. Empty if none is sure. */
  readonly wordStart: string;
  /** The first match at or after `from`. */
  readonly next: (text: string, from: number) => Match | undefined;
}

const longestWord = 64;
/** Twelve letters tell posts apart as well as more would. */
const letterRuns = /[\p{L}\p{N}\p{M}]{1,12}/gu;
const anyOf = (characters: readonly string[]): string =>
  `[${characters.map((character) => `\\u{${character.codePointAt(0)?.toString(16)}}`).join("")}]`;

/** Matches every spelling of a folded text, so that no post has to be folded. */
export function patternFor(folded: string, betweenLetters: string, optional = ""): string {
  const letters = spellingsOf(folded).map(({ characters, shared }, at) => {
    // A line's end is a block's, which no phrase runs over.
    if (characters[0] === " ") return String.raw`[^\S\n]+`;
    if (at > 0 && optional.includes(characters[0] ?? " ")) return `${anyOf(characters)}?`;
    return shared.length > 0 ? `(?:${anyOf(characters)}|(?<=${anyOf(shared)}))` : anyOf(characters);
  });
  return letters.join(betweenLetters);
}

/** Stemmers go by accents, which a reader may leave out, so a word is stemmed both with and without them. */
function stemsOf(word: string, { stem }: SearchLanguage): string[] {
  const folded = fold(word);
  if (word.length > longestWord || /\d/.test(folded)) return [folded];
  return [folded, fold(stem(word.toLowerCase())), fold(stem(folded))];
}

/** What a word's forms have in common. A stem's last letter need not be in them: "city" has the stem "citi". */
function rootOf(folded: string, stems: readonly string[]): string {
  if (/\d/.test(folded)) return folded;
  const roots = stems.map((stem) => {
    const letters = [...stem].slice(0, Math.max(2, [...stem].length - 1));
    while (!folded.includes(letters.join(""))) letters.pop();
    return letters.length < 2 ? folded : letters.join("");
  });
  return roots.reduce((shortest, root) => (root.length < shortest.length ? root : shortest));
}

function wordEnd(text: string, from: number): number {
  let end = from;
  while (end - from < longestWord && isInWord(text, end)) end++;
  return end;
}

type Judge = (text: string, start: number, end: number) => Match | undefined;

export const hyphen = "[-‐‑]";
/** A hyphen that only joins the parts of a word, as in Wi-Fi. Between digits a hyphen parts two numbers. */
const joiningHyphen = new RegExp(String.raw`(?<=\p{L})${hyphen}(?=[\p{L}\p{N}])|(?<=\p{N})${hyphen}(?=\p{L})`, "gu");
export const withoutHyphens = (text: string): string => text.replace(joiningHyphen, "");

function matcherFrom(root: string, source: string, startsWord: boolean, judge: Judge): Omit<Matcher, "wordStart"> {
  const pattern = new RegExp(source, "gu");
  const next = (text: string, from: number): Match | undefined => {
    pattern.lastIndex = from;
    for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
      const isMisplaced = startsWord && isInWord(text, found.index - 1);
      const match = isMisplaced ? undefined : judge(text, found.index, pattern.lastIndex);
      if (match) return match;
      pattern.lastIndex = found.index + ((text.codePointAt(found.index) ?? 0) > 0xffff ? 2 : 1);
    }
    return undefined;
  };
  // Markdown has too many ways to write punctuation, so the longest run of letters stands for a phrase.
  const clue = (root.match(letterRuns) ?? []).reduce(
    (longest, run) => (run.length > longest.length ? run : longest),
    "",
  );
  return { clue, clueStartsWord: startsWord && root.startsWith(clue), next };
}

function wordMatcher({ text: typed, isPrefix }: QueryTerm, language: SearchLanguage): Matcher {
  const folded = fold(typed);
  const stems = stemsOf(typed, language);
  const looksInside = folded.length >= language.insideFrom;
  const strengthOf = (word: string): number => {
    if (word.toLowerCase() === typed.toLowerCase()) return strengths.asTyped;
    const joined = withoutHyphens(word);
    // Joined, it counts only as a whole word: `thea` is not the start of "the-art".
    if (joined !== word)
      return strengthOf(joined) < strengths.form ? 0 : Math.min(strengthOf(joined), strengths.variant);
    const plain = fold(word);
    if (plain === folded) return strengths.variant;
    if (stemsOf(word, language).some((stem) => stems.includes(stem))) return strengths.form;
    return (isPrefix && plain.startsWith(folded)) || (looksInside && plain.includes(folded)) ? strengths.part : 0;
  };
  const judged = new Map<string, number>();
  const root = rootOf(folded, stems);
  const matchOf = (text: string, start: number, end: number): Match => {
    const word = text.slice(start, end);
    const strength = judged.get(word) ?? strengthOf(word);
    judged.set(word, strength);
    return { start, end, strength };
  };
  const matcher = matcherFrom(
    root,
    patternFor(root, `${ignored}*${hyphen}?`),
    !looksInside,
    (text, rootStart, rootEnd) => {
      let start = rootStart;
      while (rootStart - start < longestWord && isInWord(text, start - 1)) start--;
      const plain = matchOf(text, start, wordEnd(text, rootEnd));
      // Its last letters may come after a hyphen, as in "type-C".
      const mayGoOn = plain.strength < strengths.variant && fold(text.charAt(plain.end)) === "-";
      const longer = mayGoOn ? matchOf(text, start, wordEnd(text, plain.end + 1)) : plain;
      const best = longer.strength >= strengths.variant ? longer : plain;
      return best.strength > 0 ? best : undefined;
    },
  );
  return { ...matcher, wordStart: looksInside ? "" : root };
}

/** What folding takes off a kana and leaves in the text: カ is not the start of ガ. */
const voicingMark = /^[\u3099\u309a]/;

function literalMatcher({ text: typed, kind, isPrefix }: QueryTerm): Matcher {
  const folded = fold(typed).replace(/\s+/g, " ").trim();
  const endsInWord = isInWord(folded, folded.length - 1);
  const joined = kind === "literal" ? withoutHyphens : (text: string): string => text;
  /** A page shows `x^2` as x², which folds to x2. */
  const isSame = (found: string): boolean =>
    joined(fold(found)) === joined(folded) ||
    (/[²³¹\u2070-\u209f]/.test(found) && fold(found) === folded.replace(/[\^_]/g, ""));
  const source = patternFor(folded, `${ignored}*`, kind === "literal" ? "-^_" : "^_");
  const matcher = matcherFrom(folded, source, isInWord(folded, 0), (text, start, end) => {
    const found = text.slice(start, end).replace(/\s+/g, " ");
    if (!isSame(found) || voicingMark.test(fold(text.charAt(end)))) return undefined;
    const wholeEnd = endsInWord ? wordEnd(text, end) : end;
    if (fold(text.slice(end, wholeEnd)) !== "")
      return isPrefix ? { start, end: wholeEnd, strength: strengths.part } : undefined;
    const isAsTyped = found.toLowerCase() === typed.toLowerCase();
    return { start, end: wholeEnd, strength: isAsTyped ? strengths.asTyped : strengths.variant };
  });
  return { ...matcher, wordStart: folded.match(spacedWords)?.[0] ?? (/^\p{L}/u.test(folded) ? folded : "") };
}

export const matcherFor = (term: QueryTerm, language: SearchLanguage): Matcher =>
  term.kind === "word" ? wordMatcher(term, language) : literalMatcher(term);
