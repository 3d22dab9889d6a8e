/** What a search knows of a language. */
export interface SearchLanguage {
  /** Takes a word in lower case to what its forms share. */
  readonly stem: (word: string) => string;
  /** The length from which a word is also looked for inside longer ones. */
  readonly insideFrom: number;
}

const stemmers = new Map<string, () => Promise<{ stemmer: SearchLanguage["stem"] }>>([
  ["ar", () => import("@orama/stemmers/arabic")],
  ["bg", () => import("@orama/stemmers/bulgarian")],
  ["da", () => import("@orama/stemmers/danish")],
  ["de", () => import("@orama/stemmers/german")],
  ["el", () => import("@orama/stemmers/greek")],
  // Orama's is the first Porter algorithm, which takes "news" for a form of "new".
  ["en", async () => ({ stemmer: (await import("porter2")).stem })],
  ["es", () => import("@orama/stemmers/spanish")],
  ["fi", () => import("@orama/stemmers/finnish")],
  ["fr", () => import("@orama/stemmers/french")],
  ["ga", () => import("@orama/stemmers/irish")],
  ["hi", () => import("@orama/stemmers/indian")],
  ["hu", () => import("@orama/stemmers/hungarian")],
  ["hy", () => import("@orama/stemmers/armenian")],
  ["id", () => import("@orama/stemmers/indonesian")],
  ["it", () => import("@orama/stemmers/italian")],
  ["lt", () => import("@orama/stemmers/lithuanian")],
  ["ne", () => import("@orama/stemmers/nepali")],
  ["nl", () => import("@orama/stemmers/dutch")],
  ["no", () => import("@orama/stemmers/norwegian")],
  ["pt", () => import("@orama/stemmers/portuguese")],
  ["ro", () => import("@orama/stemmers/romanian")],
  ["ru", () => import("@orama/stemmers/russian")],
  ["sr", () => import("@orama/stemmers/serbian")],
  ["sv", () => import("@orama/stemmers/swedish")],
  ["ta", () => import("@orama/stemmers/tamil")],
  ["tr", () => import("@orama/stemmers/turkish")],
  ["uk", () => import("@orama/stemmers/ukrainian")],
]);

const withCompounds = new Set(["af", "da", "de", "et", "fi", "hu", "is", "nl", "no", "sv"]);
/** They join articles and prepositions to the front of a word. */
const withPrefixes = new Set(["ar", "he"]);

/** `tag` is such as `pt-BR`. In a language without a stemmer, a word has one form. */
export async function loadLanguage(tag: string): Promise<SearchLanguage> {
  const code = tag
    .toLowerCase()
    .replace(/[-_].*/, "")
    .replace(/^n[bn]$/, "no");
  const { stemmer = (word: string): string => word } = (await stemmers.get(code)?.()) ?? {};
  return { stem: stemmer, insideFrom: withCompounds.has(code) ? 4 : withPrefixes.has(code) ? 3 : Infinity };
}
