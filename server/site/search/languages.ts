import { createRequire } from "node:module";

/** What a search knows of a language. */
export interface SearchLanguage {
  /** Takes a word in lower case to what its forms share. */
  readonly stem: (word: string) => string;
  /** The length from which a word is also looked for inside longer ones. */
  readonly insideFrom: number;
}

const require = createRequire(import.meta.url);

const oramaLanguages = new Set(
  "ar bg da de el es fi fr ga hi hu hy id it lt ne nl no pt ro ru sr sv ta tr uk".split(" "),
);

async function stemmerOf(code: string): Promise<SearchLanguage["stem"]> {
  // Orama's is the first Porter algorithm, which takes "news" for a form of "new".
  if (code === "en") return (await import("porter2")).stem;
  if (!oramaLanguages.has(code)) return (word) => word;
  const name = code === "hi" ? "indian" : new Intl.DisplayNames("en", { type: "language" }).of(code)?.toLowerCase();
  return require(`@orama/stemmers/${name}`).stemmer;
}

const withCompounds = new Set(["af", "da", "de", "et", "fi", "hu", "is", "nl", "no", "sv"]);
/** They join articles and prepositions to the front of a word. */
const withPrefixes = new Set(["ar", "he"]);

/** `tag` is such as `pt-BR`. In a language without a stemmer, a word has one form. */
export async function loadLanguage(tag: string): Promise<SearchLanguage> {
  const code = tag
    .toLowerCase()
    .replace(/[-_].*/, "")
    .replace(/^n[bn]$/, "no");
  return {
    stem: await stemmerOf(code),
    insideFrom: withCompounds.has(code) ? 4 : withPrefixes.has(code) ? 3 : Infinity,
  };
}
