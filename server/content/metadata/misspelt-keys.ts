// Any key may be a theme's own, so only a key that is one slip from donabe's, and is no word itself, counts as misspelt.
import { memoByText } from "../../base/memo.js";
import { nearMiss } from "../near-miss.js";
import { canonicalKey, type MetadataEntry } from "./values.js";

const watched = `draft published unlisted private hidden publish public protected encrypted status visibility password
  passphrase isDraft isPublished isPrivate history expiryDate unpublishDate title date pubDate publishDate updated lastmod
  author authors tags tag category categories series description excerpt summary slug permalink aliases redirect_from
  comments`.split(/\s+/);

const spellings = new Map(watched.map((key) => [canonicalKey(key), key]));

/**
 * Real words and other tools' keys that are one slip from a key of donabe's, and so do not count as misspelt. `drafts`
 * and `daft` are left out, because they are more likely slips than keys.
 */
const words = new Set(
  `craft kraft drafty drift graft raft publisher publishes publishedat publica publico publics pubic enlisted insulted
  primate privater privates bidden chidden ridden projected protested encrypter states stats statue statues passwords
  pubdates tile tithe titled titles tittle titre dale dame dare data dated dates dato daze dote undated update updater
  updates autor auteur tab tabs tan tap tar tau tax tog tug tads tams tangs tans taps tars tats togs tugs categorie categorias categorizes aeries serves
  serie descriptions descripcion predictions except excerpts summery slag slog slue slugs slum slung slur slut smug snug
  permalinks aliased commends comment`.split(/\s+/),
);

function likelyKey(written: string): string | undefined {
  const key = canonicalKey(written);
  // A key that ends in a number, such as `author2`, is a second key of its kind and no slip.
  if (spellings.has(key) || words.has(key) || /\d$/.test(key)) return undefined;
  // With another first letter, a short key is nearly always another word: `rate`, `plug`.
  const candidates = [...spellings.keys()].filter((known) => known.length > 4 || known[0] === key[0]);
  return spellings.get(nearMiss(key, candidates, 1) ?? "");
}

// A blog's posts share a few dozen keys, so each is judged once.
const verdictOn = memoByText(likelyKey, 2000);
const longestKey = 20;

/** The key of donabe's that `key` is probably a slip for. */
export const meantKey = (key: string): string | undefined => (key.length > longestKey ? undefined : verdictOn(key));

export interface Misspelt extends MetadataEntry {
  readonly meant: string;
}

/** The entries whose keys are misspelt. If the post has the proper key too, the similar key means something else. */
export function misspeltIn(entries: readonly MetadataEntry[]): Misspelt[] {
  const suspects = entries.filter(({ key }) => meantKey(key));
  if (suspects.length === 0) return [];
  const given = new Set(entries.map(({ key }) => canonicalKey(key)));
  return suspects.flatMap((entry) => {
    const meant = meantKey(entry.key);
    return meant && !given.has(canonicalKey(meant)) ? { ...entry, meant } : [];
  });
}
