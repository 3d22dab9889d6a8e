import type { SearchLanguage } from "./languages.js";
import { fold, ignored, isInWord, spellingsOf } from "./letters.js";
import type { QueryTerm } from "./query.js";
import { markupInWord } from "./rough-text.js";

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
  /** A pattern for the clue as markdown may write it, entities apart. */
  readonly clueInMarkdown: string;
  /** The first match at or after `from`. */
  readonly next: (text: string, from: number) => Match | undefined;
}

const longestWord = 64;
/** Twelve letters tell posts apart as well as more would. */
const letterRuns = /[\p{L}\p{N}\p{M}]{1,12}/gu;
const anyOf = (characters: readonly string[]): string =>
  `[${characters.map((character) => `\\u{${character.codePointAt(0)?.toString(16)}}`).join("")}]`;

/** Matches every spelling of a folded text, so that no post has to be folded. */
function patternFor(folded: string, betweenLetters: string): string {
  const letters = spellingsOf(folded).map(({ characters, shared }) => {
    if (characters[0] === " ") return String.raw`\s+`;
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

function matcherFrom(root: string, startsWord: boolean, judge: Judge): Matcher {
  const pattern = new RegExp(patternFor(root, `${ignored}*`), "gu");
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
  return {
    clue,
    clueStartsWord: startsWord && root.startsWith(clue),
    clueInMarkdown: patternFor(clue, `(?:${ignored}|${markupInWord}){0,8}`),
    next,
  };
}

function wordMatcher({ text: typed, isPrefix }: QueryTerm, language: SearchLanguage): Matcher {
  const folded = fold(typed);
  const stems = stemsOf(typed, language);
  const looksInside = folded.length >= language.insideFrom;
  const strengthOf = (word: string): number => {
    if (word.toLowerCase() === typed.toLowerCase()) return strengths.asTyped;
    const plain = fold(word);
    if (plain === folded) return strengths.variant;
    if (stemsOf(word, language).some((stem) => stems.includes(stem))) return strengths.form;
    return (isPrefix && plain.startsWith(folded)) || (looksInside && plain.includes(folded)) ? strengths.part : 0;
  };
  const judged = new Map<string, number>();
  return matcherFrom(rootOf(folded, stems), !looksInside, (text, rootStart, rootEnd) => {
    let start = rootStart;
    while (rootStart - start < longestWord && isInWord(text, start - 1)) start--;
    const end = wordEnd(text, rootEnd);
    const word = text.slice(start, end);
    const strength = judged.get(word) ?? strengthOf(word);
    judged.set(word, strength);
    return strength > 0 ? { start, end, strength } : undefined;
  });
}

/** What folding takes off a kana and leaves in the text: カ is not the start of ガ. */
const voicingMark = /^[\u3099\u309a]/;

function literalMatcher({ text: typed, isPrefix }: QueryTerm): Matcher {
  const folded = fold(typed).replace(/\s+/g, " ").trim();
  const endsInWord = isInWord(folded, folded.length - 1);
  return matcherFrom(folded, isInWord(folded, 0), (text, start, end) => {
    const found = text.slice(start, end).replace(/\s+/g, " ");
    if (fold(found) !== folded || voicingMark.test(fold(text.charAt(end)))) return undefined;
    const wholeEnd = endsInWord ? wordEnd(text, end) : end;
    if (fold(text.slice(end, wholeEnd)) !== "")
      return isPrefix ? { start, end: wholeEnd, strength: strengths.part } : undefined;
    const isAsTyped = found.toLowerCase() === typed.toLowerCase();
    return { start, end: wholeEnd, strength: isAsTyped ? strengths.asTyped : strengths.variant };
  });
}

export const matcherFor = (term: QueryTerm, language: SearchLanguage): Matcher =>
  term.kind === "word" ? wordMatcher(term, language) : literalMatcher(term);
