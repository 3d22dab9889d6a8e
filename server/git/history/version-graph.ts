import { addUnder } from "../../base/lists-by-key.js";
import { present } from "../../base/present.js";
import type { Change, Commit } from "./log.js";
import { type Proposals, publishesProposal } from "./proposals.js";

interface Node {
  readonly commit: Commit;
  readonly parents: readonly Node[];
  /** One more than the highest parent's: lets an ancestor search stop early. */
  readonly generation: number;
}

/** One state of one file, linked to the states it came from. A deletion is a state too. */
export interface Version {
  readonly node: Node;
  readonly path: string;
  readonly blob: string | null;
  readonly parents: readonly Version[];
  /** The folder, with a final slash, of the submodule that this path and those of its parents are relative to. */
  readonly submodule?: string;
}

/**
 * Every version of every file. A change names the path and blob it starts from, which finds its
 * parent version on whatever branch that was made, so moves and edits on parallel branches join up.
 * It only grows, and what it has handed out never changes.
 */
export class VersionGraph {
  readonly #nodes = new Map<string, Node>();
  /** By blob, and removals by path. */
  readonly #versions = new Map<string, Version[]>();
  readonly #removals = new Map<string, Version[]>();
  readonly #proposalMerges: Node[] = [];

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
    const alike = blob === null ? this.#removals.get(path) : this.#versions.get(blob);
    if (blob !== null && alike?.length === 1) return alike[0]?.path === path ? alike[0] : undefined;
    const candidates = alike?.filter((candidate) => candidate.path === path);
    if (blob !== null && candidates?.length === 1) return candidates[0];
    const node = candidates && this.#nodes.get(sha);
    if (!candidates || !node) return undefined;
    return candidates
      .sort((a, b) => b.node.generation - a.node.generation || (a.node.commit.sha < b.node.commit.sha ? -1 : 1))
      .find((candidate) => ancestorsOf(node, candidate.node.generation).has(candidate.node));
  }

  /** `sha` and its ancestors, parents first. */
  commitsUpTo(sha: string): Commit[] {
    const node = this.#nodes.get(sha);
    const nodes = node ? [...ancestorsOf(node, 0)] : [];
    return nodes.sort((a, b) => a.generation - b.generation).map(({ commit }) => commit);
  }

  /** The proposals that `sha` has published. One that was merged within another is only part of that. */
  proposalsUpTo(sha: string): Proposals {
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

  /** As if all that `sha` has beyond `served` were published now, as one proposal. */
  asProposal(sha: string, served: string): Proposals {
    const tip = this.#nodes.get(sha);
    if (!tip) return new Map();
    const publishing = { ...tip.commit, date: Math.floor(Date.now() / 1000) * 1000 };
    return new Map(beyond(tip, this.#nodes.get(served)).map(({ commit }) => [commit.sha, publishing]));
  }

  #record(node: Node, { path, blob, before }: Change): void {
    const onlyModeChanged = before.some((old) => old?.path === path && old.blob === blob);
    if (onlyModeChanged) return;
    // A file that no parent has continues the one deleted at its path, if any.
    const isNew = before.every((old) => old === null);
    const parents = present(
      node.commit.parents.map((sha, i) => {
        const old = isNew ? { path, blob: null } : before[i];
        return old ? this.find(sha, old.path, old.blob) : undefined;
      }),
    );
    this.#store({ node, path, blob, parents });
    for (const old of before) {
      // The history left with the file, so a later file at the old path starts afresh.
      if (old && old.path !== path) this.#store({ node, path: old.path, blob: null, parents: [] });
    }
  }

  #store(version: Version): void {
    if (version.blob === null) addUnder(this.#removals, version.path, version);
    else addUnder(this.#versions, version.blob, version);
  }
}

function ancestorsOf(node: Node, lowestGeneration: number): Set<Node> {
  const found = new Set([node]);
  for (const { parents } of found) {
    for (const parent of parents) if (parent.generation >= lowestGeneration) found.add(parent);
  }
  return found;
}

/** The commits that `tip` has and `base` has not. It walks both from the newest down, until only shared ones are left. */
function beyond(tip: Node, base: Node | undefined): Node[] {
  const isShared = new Map([[tip, false]]);
  if (base) isShared.set(base, true);
  const merged: Node[] = [];
  while ([...isShared.values()].includes(false)) {
    const [node, shared] = [...isShared].reduce((a, b) => (b[0].generation > a[0].generation ? b : a));
    isShared.delete(node);
    if (!shared) merged.push(node);
    for (const parent of node.parents) isShared.set(parent, shared || isShared.get(parent) === true);
  }
  return merged;
}
