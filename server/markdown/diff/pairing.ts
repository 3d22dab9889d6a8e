// Which block of one version became which of the other, and which of its words changed.
import { memo } from "../../base/memo.js";
import { diffWithin } from "../../content/sequence-diff.js";
import type { DiffBlock, DiffWord } from "./blocks.js";
import { hasClass } from "./html-tree.js";

/** One side is missing for a block that was added or removed. */
export type BlockPair = readonly [before: DiffBlock | undefined, after: DiffBlock | undefined];

const timeoutMs = 300;
const lookAhead = 30;
const leastLikeness = 0.4;

/** The runs of items that both lists have, and those that one of them has in their place. */
function runsOf<Item extends { key: string }>(
  before: readonly Item[],
  after: readonly Item[],
): { isSame: boolean; before: Item[]; after: Item[] }[] {
  const keys = (items: readonly Item[]): string[] => items.map(({ key }) => key);
  const runs: { isSame: boolean; before: Item[]; after: Item[] }[] = [];
  let [old, present] = [0, 0];
  for (const { added, removed, value } of diffWithin(timeoutMs, keys(before), keys(after))) {
    const isSame = !added && !removed;
    const last = runs.at(-1);
    const run = last?.isSame === isSame ? last : { isSame, before: [], after: [] };
    if (run !== last) runs.push(run);
    if (!added) run.before = before.slice(old, old + value.length);
    if (!removed) run.after = after.slice(present, present + value.length);
    old += added ? 0 : value.length;
    present += removed ? 0 : value.length;
  }
  return runs;
}

const isWordy = ({ text }: DiffWord): boolean => /[\p{L}\p{N}\ufffc]/u.test(text);

const vocabularyOf = memo((block: DiffBlock): ReadonlySet<string> => {
  const own = block.words.filter(isWordy).map(({ text, pieces }) => pieces[0]?.thing?.key ?? text.toLowerCase());
  return new Set([...own, ...block.blocks.flatMap((inner) => [...vocabularyOf(inner)])]);
});

function likenessOf(one: DiffBlock, other: DiffBlock): number {
  const [ours, theirs] = [vocabularyOf(one), vocabularyOf(other)];
  return (2 * [...ours].filter((word) => theirs.has(word)).length) / (ours.size + theirs.size || 1);
}

const isDrawing = ({ element }: DiffBlock): boolean =>
  element !== undefined && (hasClass(element, "diagram") || hasClass(element, "maths"));

const isWordless = (block: DiffBlock): boolean =>
  isDrawing(block) || (block.words.length === 1 && block.words[0]?.pieces[0]?.thing !== undefined);

const mayBecome = (one: DiffBlock, other: DiffBlock): boolean =>
  one.kind === other.kind && !isDrawing(one) && !isDrawing(other);

/**
 * Pairs each removed block with the most similar of the next added blocks, unless a later removed block is more similar
 * to that one.
 */
function pairChanged(removed: readonly DiffBlock[], added: readonly DiffBlock[]): BlockPair[] {
  const pairs: BlockPair[] = [];
  const isOnly = (block: DiffBlock): boolean =>
    [removed, added].every((side) => side.filter(({ kind }) => kind === block.kind).length === 1);
  const scoreOf = (old: DiffBlock, block: DiffBlock): number => (mayBecome(old, block) ? likenessOf(old, block) : -1);
  let next = 0;
  for (const [index, old] of removed.entries()) {
    const scores = added.slice(next, next + lookAhead).map((block) => scoreOf(old, block));
    const best = Math.max(...scores);
    const at = next + scores.indexOf(best);
    const partner = added[at];
    const hasRival = partner && removed.slice(index + 1, index + 4).some((later) => scoreOf(later, partner) > best);
    if (!partner || hasRival || best < (at === next && removed.length < lookAhead && isOnly(old) ? 0 : leastLikeness)) {
      pairs.push([old, undefined]);
      // A drawing or a picture is best seen right beside the one that took its place.
      const successor = added[next];
      if (successor?.kind === old.kind && [old, successor].every(isWordless)) pairs.push([undefined, added[next++]]);
      continue;
    }
    for (const block of added.slice(next, at)) pairs.push([undefined, block]);
    pairs.push([old, partner]);
    next = at + 1;
  }
  return pairs.concat(added.slice(next).map((block) => [undefined, block]));
}

export function pairBlocks(before: readonly DiffBlock[], after: readonly DiffBlock[]): BlockPair[] {
  return runsOf(before, after).flatMap((run) =>
    run.isSame ? run.before.map((old, at): BlockPair => [old, run.after[at]]) : pairChanged(run.before, run.after),
  );
}

export interface WordRun {
  readonly kept: readonly DiffWord[];
  /** The removed and the added words follow the kept ones. */
  readonly removed: readonly DiffWord[];
  readonly added: readonly DiffWord[];
}

const lengthOf = (words: readonly DiffWord[]): number => words.reduce((sum, { text }) => sum + text.length, 0);

export function pairWords(before: readonly DiffWord[], after: readonly DiffWord[]): WordRun[] {
  const runs = runsOf(before, after);
  const sizeAt = (index: number): number => {
    const { before = [], after = [] } = runs[index] ?? {};
    return Math.max(lengthOf(before), lengthOf(after));
  };
  const merged: { kept: DiffWord[]; removed: DiffWord[]; added: DiffWord[] }[] = [];
  for (const [index, run] of runs.entries()) {
    // A space or a short word between two longer changes would cut a rewritten phrase into confetti.
    const room = Math.min(sizeAt(index - 1), sizeAt(index + 1));
    const isBridge =
      room > 0 &&
      (lengthOf(run.after) === 1 ? run.after[0]?.text === " " : lengthOf(run.after) < Math.min(room / 2, 12));
    const last = merged.at(-1);
    if (run.isSame && !isBridge) merged.push({ kept: run.after, removed: [], added: [] });
    else if (!last) merged.push({ kept: [], removed: run.before, added: run.after });
    else Object.assign(last, { removed: last.removed.concat(run.before), added: last.added.concat(run.after) });
  }
  // Merging changes may have left a space at the same end of the removed and the added words. It is kept instead.
  for (const [index, run] of merged.entries()) {
    const isSpaceAt = (at: number): boolean => run.removed.at(at)?.key === " " && run.added.at(at)?.key === " ";
    if (isSpaceAt(0)) run.kept = run.kept.concat(run.removed.shift() ? run.added.splice(0, 1) : []);
    const next = merged[index + 1];
    if (next && isSpaceAt(-1)) next.kept = (run.removed.pop() ? run.added.splice(-1) : []).concat(next.kept);
  }
  return merged;
}
