// Git reports no move from a path that is filled again in the same commit. Its `-B` would, but that passes over short
// files, and reads both sides of every edit in the history.
import { present } from "../../base/present.js";
import type { ReadBlob } from "./compared-blobs.js";
import { isRewritten, likeness, type Phrases, phrasesOf } from "./likeness.js";
import type { Commit, CommittedChange } from "./log.js";

/** In a commit of more posts than this, such as a reformat of the blog, only moves without an edit are looked for. */
const mostCompared = 100;
const commitsAtOnce = 64;

interface Suspects {
  readonly edited: readonly CommittedChange[];
  readonly added: readonly CommittedChange[];
  readonly deleted: readonly CommittedChange[];
}

/** The same commits, in which a text that left an edited file for another file is a move. */
export async function withHiddenMoves(
  commits: readonly Commit[],
  isPost: (path: string) => boolean,
  readBlob: ReadBlob,
): Promise<Commit[]> {
  const result = [...commits];
  const open = commits.flatMap((commit, index) => {
    const suspects = commit.changes.length > 1 && suspectsIn(commit.changes.filter(({ path }) => isPost(path)));
    return suspects ? { commit, index, suspects } : [];
  });
  for (let start = 0; start < open.length; start += commitsAtOnce) {
    const batch = open.slice(start, start + commitsAtOnce).map(async ({ commit, index, suspects }) => {
      const sources = await findMoves(suspects, readBlob);
      if (sources.size > 0) result[index] = { ...commit, changes: withMoves(commit.changes, sources) };
    });
    await Promise.all(batch);
  }
  return result;
}

const oldBlobOf = ({ before }: CommittedChange): string | undefined => before[0]?.blob;

function suspectsIn(changes: readonly CommittedChange[]): Suspects | undefined {
  const inPlace = changes.filter(({ path, blob, before }) =>
    before.every((old) => old?.path === path && old.blob !== blob),
  );
  let edited = inPlace.filter(({ blob }) => blob !== null);
  let added = changes.filter(({ before }) => before.every((old) => old === null));
  let deleted = inPlace.filter(({ blob }) => blob === null);
  if (edited.length + added.length + deleted.length > mostCompared) {
    const left = new Set([...edited, ...deleted].map(oldBlobOf));
    const arrived = new Set([...edited, ...added].map(({ blob }) => blob));
    const hasArrived = ({ blob }: CommittedChange): boolean => left.has(blob ?? "");
    const hasLeft = (change: CommittedChange): boolean => arrived.has(oldBlobOf(change) ?? "");
    edited = edited.filter((change) => hasArrived(change) || hasLeft(change));
    added = added.filter(hasArrived);
    deleted = deleted.filter(hasLeft);
  }
  return edited.length > 0 && edited.length + added.length > 1 ? { edited, added, deleted } : undefined;
}

/** For each change that brings a moved text, the change that took it from its old path. */
async function findMoves(
  { edited, added, deleted }: Suspects,
  readBlob: ReadBlob,
): Promise<Map<CommittedChange, CommittedChange>> {
  const read = async (blob: string | null | undefined): Promise<Buffer | undefined> =>
    blob ? readBlob(blob) : undefined;
  const ifRewritten = async (change: CommittedChange): Promise<CommittedChange | undefined> => {
    const [before, after] = await Promise.all([read(oldBlobOf(change)), read(change.blob)]);
    return before && after && isRewritten(before, after) ? change : undefined;
  };
  const rewritten = present(await Promise.all(edited.map(ifRewritten)));
  const sources = new Map<CommittedChange, CommittedChange>();
  if (rewritten.length === 0) return sources;

  const phrases = new Map<string | null | undefined, Phrases>();
  if (edited.length + added.length + deleted.length <= mostCompared) {
    const compared = [...rewritten, ...added, ...deleted].flatMap((change) => [oldBlobOf(change), change.blob]);
    for (const blob of new Set(compared)) {
      const bytes = await read(blob);
      if (bytes) phrases.set(blob, phrasesOf(bytes));
    }
  }
  const scoreOf = (from: CommittedChange, to: CommittedChange): number => {
    if (oldBlobOf(from) === to.blob) return Infinity;
    const [before, after] = [phrases.get(oldBlobOf(from)), phrases.get(to.blob)];
    return before && after && from !== to ? likeness(before, after) : 0;
  };
  const pair = (froms: readonly CommittedChange[], tos: readonly CommittedChange[]): void => {
    const pairs = froms.flatMap((from) =>
      tos.filter((to) => scoreOf(from, to) > 0.5).map((to) => ({ from, to, score: scoreOf(from, to) })),
    );
    const taken = new Set<CommittedChange>();
    for (const { from, to } of pairs.sort((a, b) => Number(b.score > a.score) - Number(b.score < a.score))) {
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
