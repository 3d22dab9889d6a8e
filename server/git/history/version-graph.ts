import { addUnder } from "../../base/lists-by-key.js";
import { present } from "../../base/present.js";
import type { Change, Commit } from "./log.js";
import { publishesProposal } from "./proposals.js";

interface Node {
  readonly commit: Commit;
  readonly parents: readonly Node[];
  /** One more than the highest parent's: lets an ancestor search stop early. */
  readonly generation: number;
  /** The merge that made it live, if it was written as a proposal. */
  publishedBy?: Commit;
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
 * It only grows, and no version that it has handed out changes its links.
 */
export class VersionGraph {
  readonly #nodes = new Map<string, Node>();
  /** By blob, and removals by path. */
  readonly #versions = new Map<string, Version[]>();
  readonly #removals = new Map<string, Version[]>();

  /** Commits must arrive parents first. */
  add(commit: Commit): void {
    if (this.#nodes.has(commit.sha)) return;
    const parents = present(commit.parents.map((sha) => this.#nodes.get(sha)));
    const generation = parents.reduce((highest, parent) => Math.max(highest, parent.generation), 0) + 1;
    const node = { commit, parents, generation };
    this.#nodes.set(commit.sha, node);
    if (publishesProposal(commit)) for (const proposed of mergedBy(node)) proposed.publishedBy = commit;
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

/** The commits that a merge brings in. It walks both sides from the newest down, until only shared ones are left. */
function mergedBy(merge: Node): Node[] {
  const isShared = new Map(merge.parents.map((parent, index) => [parent, index === 0]));
  const merged: Node[] = [];
  while ([...isShared.values()].includes(false)) {
    const [node, shared] = [...isShared].reduce((a, b) => (b[0].generation > a[0].generation ? b : a));
    isShared.delete(node);
    if (!shared) merged.push(node);
    for (const parent of node.parents) isShared.set(parent, shared || isShared.get(parent) === true);
  }
  return merged;
}
