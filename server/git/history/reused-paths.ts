// One path can hold several posts in turn. Only their texts tell which of them a change continues.
import { present } from "../../base/present.js";
import type { ReadBlob } from "./compared-blobs.js";
import { isComeback, likeness, phrasesOf } from "./likeness.js";
import { type Commit, type CommittedChange, isAddition } from "./log.js";
import { lineageOf, type Version, type VersionGraph } from "./version-graph.js";

/** Adds commits to the graph, parents first. The verdicts go into their changes, and so into the cache. */
export async function addToGraph(
  graph: VersionGraph,
  commits: readonly Commit[],
  isPost: (path: string) => boolean,
  readBlob: ReadBlob,
): Promise<void> {
  for (const commit of commits) {
    let changes: CommittedChange[] | undefined;
    for (const [index, change] of commit.changes.entries()) {
      const isAdded = isAddition(change);
      const earlier = isAdded ? graph.deletionsBefore(commit, change.path) : mergedPosts(graph, commit, change);
      if (earlier.length === 0 || !isPost(change.path)) continue;
      changes ??= [...commit.changes];
      changes[index] = await (isAdded ? afterDeletions : afterMerging)(change, earlier, readBlob);
    }
    graph.add(changes ? { ...commit, changes } : commit);
  }
}

/**
 * Decides whether an added file is a deleted post come back. A deleted text that cannot be read counts as unrelated,
 * since wrongly joining the two would publish that text as a past version.
 */
async function afterDeletions(
  change: CommittedChange,
  deletions: readonly Version[],
  readBlob: ReadBlob,
): Promise<CommittedChange> {
  for (const { node, parents } of deletions) {
    for (const { blob } of parents) {
      if (blob !== change.blob) {
        const [deleted, added] = await Promise.all([blob, change.blob].map(readBlob));
        if (!deleted || !added || !isComeback(deleted, added)) continue;
      }
      return { ...change, undoes: node.commit.sha };
    }
  }
  return { ...change, replaces: true };
}

const areRelated = (a: Version, b: Version): boolean => {
  const lineage = lineageOf(a);
  return [...lineageOf(b)].some((version) => lineage.has(version));
};

/** The versions that a merge joins, if one branch put another post at the path. The ones that did so come first. */
function mergedPosts(graph: VersionGraph, { parents }: Commit, { before }: CommittedChange): Version[] {
  if (parents.length < 2) return [];
  const versions = present(
    before.map((old, i) => (old ? graph.find(parents[i] ?? "", old.path, old.blob) : undefined)),
  );
  const newcomers = versions.filter((version) => [...lineageOf(version)].some(({ replaces }) => replaces));
  const areDifferent = newcomers.some((newcomer) => versions.some((other) => !areRelated(newcomer, other)));
  return areDifferent ? [...new Set([...newcomers, ...versions])] : [];
}

/** The merged text continues only the post that it is most like. */
async function afterMerging(
  change: CommittedChange,
  versions: readonly Version[],
  readBlob: ReadBlob,
): Promise<CommittedChange> {
  if (change.blob === null) return change;
  const [merged, ...texts] = await Promise.all([change, ...versions].map(({ blob }) => readBlob(blob)));
  const scores = texts.map((text) => (text && merged ? likeness(phrasesOf(text), phrasesOf(merged)) : 0));
  const closest = versions[scores.indexOf(Math.max(...scores))];
  const kept = versions.filter((version) => closest && areRelated(closest, version));
  const before = change.before.map((old) =>
    kept.some(({ path, blob }) => path === old?.path && blob === old.blob) ? old : null,
  );
  return { ...change, before };
}
