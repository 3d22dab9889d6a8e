/** Words and quoted phrases, all of which must occur. */
export interface Query {
  /** One for each word or phrase: literal, blind to case, and letting a phrase run over a line break or emphasis. */
  readonly patterns: readonly RegExp[];
  /** Pieces that any match holds and that `git grep -i` finds in any locale: it folds only ASCII letters. */
  readonly grepWords: readonly string[];
}

const maxTerms = 16;

export function parseQuery(text: string): Query {
  const typed = text
    .normalize()
    .replace(/\p{Cc}/gu, " ")
    .replace(/[“”„]/g, '"');
  const terms = [...typed.matchAll(/"([^"]*)"|\S+/g)]
    .map(([word, phrase]) => (phrase ?? word).split(/\s+/).filter(Boolean))
    .filter((words) => words.length > 0)
    .slice(0, maxTerms);
  const literal = (word: string): string =>
    word
      .replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")
      .replace(/['’]/g, "['’]")
      .replaceAll("&", "&(?:amp;)?");
  const pieces = terms.flat().flatMap((word) => word.split(/['’&]|(?![a-zA-Z])\p{Changes_When_Casemapped}/u));
  return {
    patterns: terms.map((words) => new RegExp(words.map(literal).join("[*_`]{0,3}\\s+[*_`]{0,3}"), "giu")),
    grepWords: [...new Set(pieces.filter(Boolean))],
  };
}
