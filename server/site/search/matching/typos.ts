import { distance } from "fastest-levenshtein";

export const typosAllowed = (word: string): number => (word.length < 3 ? 0 : word.length < 6 ? 1 : 2);

/** How many slips turn `typed` into `word`, or Infinity if more than its length allows. Swapped neighbours are one. */
export function typosBetween(typed: string, word: string): number {
  const allowed = typosAllowed(typed);
  if (Math.abs(typed.length - word.length) > allowed) return Infinity;
  const edits = distance(typed, word);
  const typos = edits === 2 && isSwap(typed, word) ? 1 : edits;
  return typos <= allowed ? typos : Infinity;
}

function isSwap(typed: string, word: string): boolean {
  let at = 0;
  while (typed[at] === word[at]) at++;
  return typed.slice(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2) === word;
}
