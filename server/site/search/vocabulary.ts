// The words from which a server suggests another spelling.

import { detached } from "../../base/detached.js";
import { jobLimit } from "../../base/job-limit.js";
import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { searchedAmong } from "../posts/reach.js";
import type { Site } from "../site.js";
import { fold } from "./matching/letters.js";
import { canRespell, type KnownWord, lowerCaseWordsIn } from "./matching/suggestion.js";
import { typosBetween } from "./matching/typos.js";
import { withoutSimpleMarkup } from "./rough-text.js";
import { headOf, sourceOf } from "./searched-text.js";

// This queue is apart from that of the searches, which then do not wait while the words are gathered.
const limited = jobLimit("searches", 1, 32);
const mostWords = 100_000;
const pieces = /[\s\S]{1,20000}\S{0,100}/g;

/** The words of an edition's searched posts, gathered at the first search that finds nothing. */
const vocabularyOf = memo(async (site: Site): Promise<KnownWord[]> => {
  const words = new Map<string, KnownWord>();
  const gather = (text: string): void => {
    for (const found of lowerCaseWordsIn(text)) {
      const known = words.get(found);
      if (known) known.count++;
      else if (words.size < mostWords && canRespell(found)) {
        const written = detached(found);
        words.set(written, { written, folded: fold(written), count: 1 });
      }
    }
  };
  await forEachInSlices([site.catalog.articles, site.catalog.pages].flatMap(searchedAmong), async (post) => {
    const text = [...Object.values(headOf(post)), await sourceOf(site, post)].join("\n");
    // A piece may start inside a comment, but no word is suggested unless a page shows it.
    await forEachInSlices(text.match(pieces) ?? [], (piece) => gather(withoutSimpleMarkup(piece)));
  });
  return [...words.values()];
});

export function wordsNear(site: Site, typed: string): Promise<KnownWord[]> {
  return limited(async () => {
    const [folded, near]: [string, KnownWord[]] = [fold(typed), []];
    await forEachInSlices(
      await vocabularyOf(site),
      (word) => typosBetween(folded, word.folded) < Infinity && near.push(word),
    );
    return near;
  });
}
