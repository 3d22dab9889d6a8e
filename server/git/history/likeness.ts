// How alike two versions of a post are. Git compares files only within one commit, and only if one of them is gone.

/** The start of a longer file stands for all of it, so that no comparison holds up the server. */
const comparedBytes = 256 * 1024;

/** Between `---` or `+++` lines, as a JSON object, or as `Key: value` lines. */
const metadata = /^\s*(?:(---|\+\+\+)[\s\S]*?\n\1|\{[\s\S]*?\n\}|(?:[\w-]+: .*\r?\n)+)/;

/** Short posts can consist mostly of the same metadata, which says nothing of whether one came from the other. */
function proseOf(bytes: Buffer): string {
  const text = bytes.toString("utf8", 0, comparedBytes);
  return text.replace(metadata, "").trim() || text;
}

/** Every run of three words. Unrelated texts share many words but few such runs, and rewrapping changes none. */
export type Phrases = ReadonlySet<string>;

export function phrasesOf(bytes: Buffer): Phrases {
  const words = proseOf(bytes).match(/[\u3040-\u9fff]|[^\s\p{P}\u3040-\u9fff]+/gu) ?? [];
  if (words.length < 3) return new Set([words.join(" ")]);
  return new Set(words.slice(2).map((word, index) => `${words[index]} ${words[index + 1]} ${word}`));
}

function countShared(a: Phrases, b: Phrases): number {
  let shared = 0;
  for (const phrase of a) if (b.has(phrase)) shared++;
  return shared;
}

/** From 0 for unrelated texts to 1 for the same words. */
export const likeness = (a: Phrases, b: Phrases): number => countShared(a, b) / Math.max(a.size, b.size);

/** Whether at least half of the old text is gone. A post that only grows is not rewritten. */
export function isRewritten(before: Buffer, after: Buffer): boolean {
  // Most edits leave whole paragraphs as they were, which is far quicker to see.
  const [old, lines] = [proseOf(before), new Set(proseOf(after).split("\n"))];
  const kept = old.split("\n").reduce((sum, line) => sum + (lines.has(line) ? line.length : 0), 0);
  if (kept > old.length / 2) return false;
  const phrases = phrasesOf(before);
  return countShared(phrases, phrasesOf(after)) <= phrases.size / 2;
}

/** Git's rule for a rename: lines, cut every 64 bytes, that both files have make up half of the larger file. */
export function pairsAsRename(before: Buffer, after: Buffer): boolean {
  const [smaller = 0, larger = 0] = [before, after]
    .map(({ length }) => Math.min(comparedBytes, length))
    .sort((a, b) => a - b);
  if (2 * smaller < larger) return false;
  const piecesOf = (bytes: Buffer): string[] =>
    bytes
      .toString("latin1", 0, comparedBytes)
      .replaceAll("\r\n", "\n")
      .match(/[^\n]{0,63}\n|[^\n]{1,64}/g) ?? [];
  const unmatched = new Map<string, number>();
  for (const piece of piecesOf(before)) unmatched.set(piece, (unmatched.get(piece) ?? 0) + 1);
  let shared = 0;
  for (const piece of piecesOf(after)) {
    const left = unmatched.get(piece) ?? 0;
    unmatched.set(piece, left - 1);
    if (left > 0) shared += piece.length;
  }
  return 2 * shared >= larger;
}

/** Whether a file is a deleted post come back: git would pair the two, and not for their metadata alone. */
export const isComeback = (deleted: Buffer, added: Buffer): boolean =>
  pairsAsRename(deleted, added) && likeness(phrasesOf(deleted), phrasesOf(added)) > 0;
