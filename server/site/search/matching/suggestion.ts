import { fold, spacedWords } from "./letters.js";
import { formatQuery, type Query, type QueryTerm } from "./query.js";
import { typosAllowed, typosBetween } from "./typos.js";

const longestWord = 30;
const mostRespelled = 3;
const mostTries = 3;

export interface KnownWord {
  readonly written: string;
  readonly folded: string;
  count: number;
}

export const canRespell = (word: string): boolean =>
  typosAllowed(word) > 0 && word.length <= longestWord && !/\d/.test(word);

export const lowerCaseWordsIn = (text: string): string[] =>
  text.replaceAll("İ", "i").toLowerCase().match(spacedWords) ?? [];

/**
 * Other spellings of a word: the nearest first, then those with the same first letter, which few get wrong, then the
 * commonest. Gives undefined if `words` has the word as typed.
 */
function respellings(typed: string, words: readonly KnownWord[]): string[] | undefined {
  const folded = fold(typed);
  const near = words
    .map((word) => ({ ...word, typos: typosBetween(folded, word.folded), isAlike: word.folded[0] === folded[0] }))
    .filter(({ typos }) => typos < Infinity)
    .sort(
      (a, b) =>
        a.typos - b.typos ||
        Number(b.isAlike) - Number(a.isAlike) ||
        b.count - a.count ||
        (a.written < b.written ? -1 : 1),
    );
  return near[0]?.typos === 0 ? undefined : near.slice(0, mostTries).map(({ written }) => written);
}

/** Another spelling of a query that found nothing, for which `hasHits` holds. `wordsNear` may give more than are near. */
export async function suggestSpelling(
  query: Query,
  wordsNear: (typed: string) => Promise<readonly KnownWord[]>,
  hasHits: (query: Query) => Promise<boolean>,
): Promise<string | undefined> {
  const wordsOf = ({ text, kind }: QueryTerm): string[] => (kind === "literal" ? [] : (text.match(spacedWords) ?? []));
  const unknown = new Map<string, string[]>();
  for (const word of new Set(query.flatMap(wordsOf).filter(canRespell))) {
    const near = respellings(word, await wordsNear(word));
    if (near) unknown.set(word, near);
    if (unknown.size > mostRespelled) return undefined;
  }
  // Beside a misspelt word, another may be found by its other forms.
  for (const term of query.length > 1 ? query : []) {
    if (term.kind === "word" && unknown.has(term.text) && (await hasHits([term]))) unknown.delete(term.text);
  }
  const choices = [...unknown.values()].map((near) => near.length);
  if (choices.includes(0)) return undefined;

  for (let attempt = 0; attempt < Math.max(0, ...choices); attempt++) {
    const respell = (word: string): string => unknown.get(word)?.[attempt] ?? unknown.get(word)?.[0] ?? word;
    const respelled = query.map((term) =>
      term.kind === "literal" ? term : { ...term, text: term.text.replace(spacedWords, respell) },
    );
    // The new words are searched in quotes, so that each is itself on a page, and not just some form of it.
    const exact = respelled.map(
      (term, at): QueryTerm => (term.text === query[at]?.text ? term : { ...term, kind: "phrase", isPrefix: false }),
    );
    if (await hasHits(exact)) return formatQuery(respelled);
  }
  return undefined;
}
