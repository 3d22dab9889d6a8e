// The build makes a module of each listed language's stemmer, which the server and a reader's browser both load.
import stemmedLanguages from "./stemmed-languages.json" with { type: "json" };

/** What a search knows of a language. */
export interface SearchLanguage {
  /** Takes a word in lower case to what its forms share. */
  readonly stem: (word: string) => string;
  /** The length from which a word is also looked for inside longer ones. */
  readonly insideFrom: number;
}

const withCompounds = new Set(["af", "da", "de", "et", "fi", "hu", "is", "nl", "no", "sv"]);
/** These languages join articles and prepositions to the front of a word. */
const withPrefixes = new Set(["ar", "he"]);

/** `tag` is such as `pt-BR`. */
const languageCodeOf = (tag: string): string =>
  tag
    .toLowerCase()
    .replace(/[-_].*/, "")
    .replace(/^n[bn]$/, "no");

/** The name of a language's stemmer module. In a language without one, a word has one form. */
export function stemmerFileOf(tag: string): string | undefined {
  return stemmedLanguages.includes(languageCodeOf(tag)) ? `${languageCodeOf(tag)}.js` : undefined;
}

/** `folder` is the URL of the stemmers' modules. */
export async function loadLanguage(tag: string, folder: string): Promise<SearchLanguage> {
  const [code, file] = [languageCodeOf(tag), stemmerFileOf(tag)];
  return {
    stem: file ? (await import(/* @vite-ignore */ `${folder}/${file}`)).stem : (word) => word,
    insideFrom: withCompounds.has(code) ? 4 : withPrefixes.has(code) ? 3 : Infinity,
  };
}
