// Git reports no move from a path that is filled again in the same commit. Its `-B` would, but that passes over short
// files, and reads both sides of every edit in the history.
import { present } from "../../base/present.js";
import type { ReadBlob } from "./compared-blobs.js";
import { isRewritten, likeness, type Phrases, phrasesOf } from "./likeness.js";
import { type Commit, type CommittedChange, isAddition } from "./log.js";

/** In a commit of more posts than this, such as a reformat of the blog, only moves without an edit are looked for. */
const mostCompared = 100;
const commitsAtOnce = 64;

/** The same commits, in which a text that left an edited file for another file is a move. */
export async function withHiddenMoves(
  commits: readonly Commit[],
  isPost: (path: string) => boolean,
  readBlob: ReadBlob,
): Promise<Commit[]> {
  const result = [...commits];
  const open = [...commits.entries()].filter(([, { changes }]) => changes.length > 1);
  for (let start = 0; start < open.length; start += commitsAtOnce) {
    const batch = open.slice(start, start + commitsAtOnce).map(async ([index, commit]) => {
      const sources = await findMoves(suspectsIn(commit, isPost), readBlob);
      if (sources.size > 0) result[index] = { ...commit, changes: withMoves(commit.changes, sources) };
    });
    await Promise.all(batch);
  }
  return result;
}

const oldBlobOf = ({ before }: CommittedChange): string | undefined => before[0]?.blob;

/** The posts that a commit adds, or edits or deletes where they are. */
function suspectsIn({ changes }: Commit, isPost: (path: string) => boolean): CommittedChange[] {
  const isInPlace = ({ path, blob, before }: CommittedChange): boolean =>
    before.every((old) => old?.path === path && old.blob !== blob);
  const suspects = changes.filter((change) => isPost(change.path) && (isAddition(change) || isInPlace(change)));
  if (suspects.length <= mostCompared) return suspects;
  // What is absent is undefined on one side and null on the other, and so never matches.
  const left = new Set<unknown>(suspects.map(oldBlobOf));
  const arrived = new Set<unknown>(suspects.map(({ blob }) => blob));
  return suspects.filter((change) => left.has(change.blob) || arrived.has(oldBlobOf(change)));
}

/** For each change that brings a moved text, the change that took it from its old path. */
async function findMoves(
  suspects: readonly CommittedChange[],
  readBlob: ReadBlob,
): Promise<Map<CommittedChange, CommittedChange>> {
  const sources = new Map<CommittedChange, CommittedChange>();
  const added = suspects.filter(isAddition);
  const edited = suspects.filter((change) => change.blob !== null && !isAddition(change));
  const deleted = suspects.filter(({ blob }) => blob === null);
  if (edited.length + added.length < 2) return sources;

  const ifRewritten = async (change: CommittedChange): Promise<CommittedChange | undefined> => {
    const [before, after] = await Promise.all([readBlob(oldBlobOf(change)), readBlob(change.blob)]);
    return before && after && isRewritten(before, after) ? change : undefined;
  };
  const rewritten = present(await Promise.all(edited.map(ifRewritten)));
  if (rewritten.length === 0) return sources;

  const phrases = new Map<string | null | undefined, Phrases>();
  const compared = suspects.length <= mostCompared ? [...rewritten, ...added, ...deleted] : [];
  for (const blob of new Set(compared.flatMap((change) => [oldBlobOf(change), change.blob]))) {
    const bytes = await readBlob(blob);
    if (bytes) phrases.set(blob, phrasesOf(bytes));
  }
  const scoreOf = (from: CommittedChange, to: CommittedChange): number => {
    // An exact move scores 2, so that it beats any likeness, which is at most 1.
    if (oldBlobOf(from) === to.blob) return 2;
    const [before, after] = [phrases.get(oldBlobOf(from)), phrases.get(to.blob)];
    return before && after && from !== to ? likeness(before, after) : 0;
  };
  const pair = (froms: readonly CommittedChange[], tos: readonly CommittedChange[]): void => {
    const pairs = froms.flatMap((from) =>
      tos.filter((to) => scoreOf(from, to) > 0.5).map((to) => ({ from, to, score: scoreOf(from, to) })),
    );
    const taken = new Set<CommittedChange>();
    for (const { from, to } of pairs.sort((a, b) => b.score - a.score)) {
      if (taken.has(from) || sources.has(to)) continue;
      taken.add(from);
      sources.set(to, from);
    }
  };
  pair(rewritten, [...added, ...rewritten]);
  // A draft that is moved over a post is a rewrite of that post, unless the post has moved out of its way.
  pair(deleted, [...sources.values()]);
  return sources;
}

function withMoves(
  changes: readonly CommittedChange[],
  sources: ReadonlyMap<CommittedChange, CommittedChange>,
): CommittedChange[] {
  const movedAway = new Set(sources.values());
  return changes.flatMap((change) => {
    const source = sources.get(change);
    if (source) return { ...change, before: source.before, replaces: change.before.some(Boolean) };
    if (!movedAway.has(change)) return change;
    return change.blob === null ? [] : { ...change, before: change.before.map(() => null), replaces: true };
  });
}
