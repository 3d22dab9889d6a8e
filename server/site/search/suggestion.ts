import { detached } from "../../base/detached.js";
import { jobLimit } from "../../base/job-limit.js";
import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import type { Site } from "../site.js";
import { fold, spacedWords } from "./letters.js";
import { formatQuery, type Query, type QueryTerm } from "./query.js";
import { withoutSimpleMarkup } from "./rough-text.js";
import { sourceOf, tagsOf } from "./searched-text.js";
import { typosAllowed, typosBetween } from "./typos.js";

// Apart from the searches, which then do not wait while the words are gathered.
const limited = jobLimit("searches", 1, 32);
const mostWords = 100_000;
const longestWord = 30;
const mostRespelled = 3;
const mostTries = 3;
const pieces = /[\s\S]{1,20000}\S{0,100}/g;

interface Word {
  readonly written: string;
  readonly folded: string;
  count: number;
}

const canRespell = (word: string): boolean => typosAllowed(word) > 0 && word.length <= longestWord && !/\d/.test(word);

/** The words of an edition's listed articles, gathered at the first search that finds nothing. */
const vocabularyOf = memo(async (site: Site): Promise<Word[]> => {
  const words = new Map<string, Word>();
  const gather = (part: string): void => {
    const text = part.replaceAll("İ", "i").toLowerCase();
    for (const found of text.match(spacedWords) ?? []) {
      const known = words.get(found);
      if (known) known.count++;
      else if (words.size < mostWords && canRespell(found)) {
        const written = detached(found);
        words.set(written, { written, folded: fold(written), count: 1 });
      }
    }
  };
  await forEachInSlices(site.catalog.articles, async (post) => {
    const text = `${post.title}\n${tagsOf(post)}\n${await sourceOf(site, post)}`;
    // A piece may start inside a comment, but no word is suggested unless a page shows it.
    await forEachInSlices(text.match(pieces) ?? [], (piece) => gather(withoutSimpleMarkup(piece)));
  });
  return [...words.values()];
});

/** The nearest and then the commonest first. Undefined if the blog has the word. */
async function respellings(site: Site, typed: string): Promise<string[] | undefined> {
  const folded = fold(typed);
  const near: (Word & { typos: number })[] = [];
  await forEachInSlices(await vocabularyOf(site), (word) => {
    const typos = typosBetween(folded, word.folded);
    if (typos < Infinity) near.push({ ...word, typos });
  });
  near.sort((a, b) => a.typos - b.typos || b.count - a.count);
  return near[0]?.typos === 0 ? undefined : near.slice(0, mostTries).map(({ written }) => written);
}

/** Another spelling of a query that found nothing, for which `hasHits` holds. */
export async function suggestSpelling(
  site: Site,
  query: Query,
  hasHits: (query: Query) => Promise<boolean>,
): Promise<string | undefined> {
  const wordsOf = ({ text, kind }: QueryTerm): string[] => (kind === "literal" ? [] : (text.match(spacedWords) ?? []));
  const unknown = new Map<string, string[]>();
  for (const word of new Set(query.flatMap(wordsOf).filter(canRespell))) {
    const near = await limited(() => respellings(site, word));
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
    // In quotes, so that a new word is itself on a page, and not just some form of it.
    const exact = respelled.map(
      (term, at): QueryTerm => (term.text === query[at]?.text ? term : { ...term, kind: "phrase", isPrefix: false }),
    );
    if (await hasHits(exact)) return formatQuery(respelled);
  }
  return undefined;
}
