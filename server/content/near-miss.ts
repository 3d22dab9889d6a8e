import { distance } from "fastest-levenshtein";

const sorted = (word: string): string => [...word].sort().join("");

/**
 * The first of `known` that `key` may be a slip for: it has the same letters in another order or case, or a few wrong
 * ones. A longer key may have more, up to `mostWrong`.
 */
export function nearMiss(key: string, known: readonly string[], mostWrong = 2): string | undefined {
  const typed = key.toLowerCase();
  const allowed = Math.min(mostWrong, typed.length > 6 ? 2 : typed.length > 3 ? 1 : 0);
  return known.find(
    (one) => distance(one.toLowerCase(), typed) <= allowed || sorted(one.toLowerCase()) === sorted(typed),
  );
}
