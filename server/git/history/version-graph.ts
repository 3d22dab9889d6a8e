import { addUnder } from "../../base/lists-by-key.js";
import { present } from "../../base/present.js";
import { type Commit, type CommittedChange, isAddition, publishesProposal } from "./log.js";

/** For each commit of a proposal, and for its merge, that merge. */
export type ProposalMerges = ReadonlyMap<string, Commit>;

interface CommitNode {
  readonly commit: Commit;
  readonly parents: readonly CommitNode[];
  /** One more than the highest parent's: lets an ancestor search stop early. */
  readonly generation: number;
}

/** One state of one file, linked to the states it came from. A deletion is a state too. */
export interface Version {
  readonly node: CommitNode;
  readonly path: string;
  readonly blob: string | null;
  readonly parents: readonly Version[];
  /** Set if this version begins a new post at a path that held another post before. */
  readonly replaces?: boolean;
  /** The folder, with a final slash, of the submodule that this path and those of its parents are relative to. */
  readonly submodule?: string;
}

/**
 * Every version of every file. A change names the path and blob it starts from, which finds its
 * parent version on whatever branch that was made, so moves and edits on parallel branches join up.
 * It only grows, and what it has handed out never changes.
 */
export class VersionGraph {
  readonly #nodes = new Map<string, CommitNode>();
  /** By path and then by blob, which is null for a removal. */
  readonly #versions = new Map<string, Map<string | null, Version[]>>();
  readonly #proposalMerges: CommitNode[] = [];

  /** Commits must arrive parents first. */
  add(commit: Commit): void {
    if (this.#nodes.has(commit.sha)) return;
    const parents = present(commit.parents.map((sha) => this.#nodes.get(sha)));
    const generation = parents.reduce((highest, parent) => Math.max(highest, parent.generation), 0) + 1;
    const node = { commit, parents, generation };
    this.#nodes.set(commit.sha, node);
    if (publishesProposal(commit)) this.#proposalMerges.push(node);
    for (const change of commit.changes) this.#record(node, change);
  }

  /** The version that `path` holds in the commit `sha`; with a null blob, its last removal. */
  find(sha: string, path: string, blob: string | null): Version | undefined {
    const candidates = this.#versions.get(path)?.get(blob);
    if (blob !== null && candidates?.length === 1) return candidates[0];
    const node = this.#nodes.get(sha);
    if (!candidates || !node) return undefined;
    return candidates
      .toSorted(newestFirst)
      .find((candidate) => ancestorsOf(node, candidate.node.generation).has(candidate.node));
  }

  /** The last deletion of each file that `commit` could bring back at `path`, newest first. */
  deletionsBefore({ parents }: Commit, path: string): Version[] {
    const removals = this.#versions.get(path)?.get(null);
    if (!removals) return [];
    const deletions: Version[] = [];
    for (const removal of this.#reachedFrom(parents, removals)) {
      // The file moved away, and may be one of those that were deleted earlier.
      if (removal.parents.length === 0) break;
      if (!deletions.some((later) => lineageOf(later).has(removal))) deletions.push(removal);
    }
    return deletions;
  }

  /** All that `path` has been up to the commit `sha`, newest first. */
  versionsUpTo(sha: string, path: string): Version[] {
    return this.#reachedFrom([sha], [...(this.#versions.get(path)?.values() ?? [])].flat());
  }

  /** Every path that any known commit has. */
  paths(): Iterable<string> {
    return this.#versions.keys();
  }

  /** `sha` and its ancestors, parents first. */
  commitsUpTo(sha: string): Commit[] {
    const node = this.#nodes.get(sha);
    const nodes = node ? [...ancestorsOf(node, 0)] : [];
    return nodes.sort((a, b) => a.generation - b.generation).map(({ commit }) => commit);
  }

  /** The proposals published up to `sha`. A proposal that was merged into another counts as part of the outer one. */
  proposalsUpTo(sha: string): ProposalMerges {
    const proposals = new Map<string, Commit>();
    const head = this.#proposalMerges.length > 0 ? this.#nodes.get(sha) : undefined;
    const reached = head ? ancestorsOf(head, 0) : new Set();
    const merges = this.#proposalMerges
      .filter((merge) => reached.has(merge))
      .sort((a, b) => b.generation - a.generation);
    for (const merge of merges.filter(({ parents }) => parents.length === 2)) {
      if (proposals.has(merge.commit.sha)) continue;
      for (const { commit } of beyond(merge, merge.parents[0])) proposals.set(commit.sha, merge.commit);
    }
    return proposals;
  }

  /** Treats the commits that `sha` has beyond `served` as one proposal that is published now. */
  asProposal(sha: string, served: string): ProposalMerges {
    const tip = this.#nodes.get(sha);
    if (!tip) return new Map();
    const publishing = { ...tip.commit, date: Math.floor(Date.now() / 1000) * 1000 };
    return new Map(beyond(tip, this.#nodes.get(served)).map(({ commit }) => [commit.sha, publishing]));
  }

  /** Those of `versions` that were made in one of the commits or before it, newest first. */
  #reachedFrom(shas: readonly string[], versions: readonly Version[]): Version[] {
    const sorted = versions.toSorted(newestFirst);
    const lowest = sorted.at(-1)?.node.generation ?? Infinity;
    const reached = present(shas.map((sha) => this.#nodes.get(sha))).map((node) => ancestorsOf(node, lowest));
    return sorted.filter(({ node }) => reached.some((nodes) => nodes.has(node)));
  }

  #record(node: CommitNode, { path, blob, before, replaces, undoes }: CommittedChange): void {
    const onlyModeChanged = before.some((old) => old?.path === path && old.blob === blob);
    if (onlyModeChanged) return;
    // A file that no parent has continues the one deleted at its path, unless it was found to be another post.
    const isNew = !replaces && before.every((old) => old === null);
    const parents = present(
      (undoes ? [undoes] : node.commit.parents).map((sha, i) => {
        const old = isNew ? { path, blob: null } : before[i];
        return old ? this.find(sha, old.path, old.blob) : undefined;
      }),
    );
    this.#store(replaces ? { node, path, blob, parents, replaces } : { node, path, blob, parents });
    for (const old of before) {
      // The history left with the file, so a later file at the old path starts afresh.
      if (old && old.path !== path) this.#store({ node, path: old.path, blob: null, parents: [] });
    }
  }

  #store(version: Version): void {
    const byBlob = this.#versions.get(version.path) ?? new Map<string | null, Version[]>();
    this.#versions.set(version.path, byBlob);
    addUnder(byBlob, version.blob, version);
  }
}

const compareShas = (a: string, b: string): number => Number(a > b) - Number(a < b);

/** If one commit both empties and fills a path, the path ends up holding a file, so the removal sorts as the older. */
const newestFirst = (a: Version, b: Version): number =>
  b.node.generation - a.node.generation ||
  compareShas(a.node.commit.sha, b.node.commit.sha) ||
  Number(a.blob === null) - Number(b.blob === null);

/** A version and all that it came from. */
export function lineageOf(version: Version): Set<Version> {
  const versions = new Set([version]);
  for (const { parents } of versions) for (const parent of parents) versions.add(parent);
  return versions;
}

/** How many files were added at a version's path before it, with the same author date. */
export function twinsBefore({ node, path }: Version): number {
  const addsPath = (change: CommittedChange): boolean => change.path === path && isAddition(change);
  return [...ancestorsOf(node, 0)].filter(
    ({ commit }) => commit !== node.commit && commit.date === node.commit.date && commit.changes.some(addsPath),
  ).length;
}

function ancestorsOf(node: CommitNode, lowestGeneration: number): Set<CommitNode> {
  const found = new Set([node]);
  for (const { parents } of found) {
    for (const parent of parents) if (parent.generation >= lowestGeneration) found.add(parent);
  }
  return found;
}

/** The commits that `tip` has and `base` has not. It walks both from the newest down, until only shared ones are left. */
function beyond(tip: CommitNode, base: CommitNode | undefined): CommitNode[] {
  const isShared = new Map([[tip, false]]);
  if (base) isShared.set(base, true);
  const merged: CommitNode[] = [];
  while ([...isShared.values()].includes(false)) {
    const [node, shared] = [...isShared].reduce((a, b) => (b[0].generation > a[0].generation ? b : a));
    isShared.delete(node);
    if (!shared) merged.push(node);
    for (const parent of node.parents) isShared.set(parent, shared || isShared.get(parent) === true);
  }
  return merged;
}
