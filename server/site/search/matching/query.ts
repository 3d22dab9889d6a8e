import { limits } from "../../../content/limits.js";
import { fold, wordCharacter } from "./letters.js";

export interface QueryTerm {
  readonly text: string;
  /** Only a word has other forms. A literal has punctuation, as `C++` does, or is in a script without spaces. */
  readonly kind: "word" | "literal" | "phrase";
  /** The last one may still be being typed. */
  readonly isPrefix: boolean;
}

/** A post matches a query if every one of its terms occurs. */
export type Query = readonly QueryTerm[];

const maxTerms = 16;
const phraseOrWord = /"([^"]*)"|[^\s"]+/g;
/** A word, perhaps with the punctuation of a sentence around it: `(tea)`, `why?`, `#tea`. */
const wordInSentence = new RegExp(`^[(¿¡«#]*(${wordCharacter}+)[)»,.;:!?]*$`, "u");

/** Single quotes count only round whole words, since an apostrophe is the same sign. */
const singleQuotes = /(?<!\S)['‘‚]([^\s'"](?:[^"]*?[^\s"])??)['’‘](?!\S)/g;

export function parseQuery(text: string): Query {
  const typed = text
    .normalize()
    .replace(/\p{Cc}/gu, " ")
    .replace(/[“”„＂]/g, '"')
    .replace(singleQuotes, '"$1"');
  // One ligature can stand for eighteen letters, and each letter makes the patterns longer.
  if (fold(typed).length > 2 * limits.queryCharacters) return [];
  return [...typed.matchAll(phraseOrWord)]
    .map(([token, phrase], at, all): QueryTerm => {
      if (phrase !== undefined) return { text: phrase.trim().replace(/\s+/g, " "), kind: "phrase", isPrefix: false };
      const word = wordInSentence.exec(token)?.[1];
      return { text: word ?? token, kind: word ? "word" : "literal", isPrefix: at === all.length - 1 };
    })
    .filter((term) => fold(term.text).trim() !== "")
    .slice(0, maxTerms);
}

/** A query as a reader would type it. */
export const formatQuery = (query: Query): string =>
  query.map(({ text, kind }) => (kind === "phrase" ? `"${text}"` : text)).join(" ");
