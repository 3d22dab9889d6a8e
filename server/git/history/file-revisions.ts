import { present } from "../../base/present.js";
import type { Commit, FileVersion } from "./log.js";
import type { Version } from "./version-graph.js";

export interface Revision extends FileVersion {
  readonly commit: Commit;
  /** False for a move alone. */
  readonly changedText: boolean;
  /** What it was made from, which on a branch is not its neighbour in the list. */
  readonly parentBlobs: readonly string[];
  /** The commit is then the submodule's. The path is still relative to the top repository. */
  readonly isInSubmodule?: boolean;
}

/** The commits that made a file what it is, newest first, and never a commit before its descendant. */
export function revisionsOf(latest: Version): Revision[] {
  const versions = new Set([latest]);
  for (const { parents } of versions) for (const parent of parents) versions.add(parent);

  const ordered = [...versions].sort((a, b) => a.node.generation - b.node.generation);
  const times = new Map<Version, number>();
  const timeOf = (version: Version): number => times.get(version) ?? 0;
  for (const version of ordered)
    times.set(version, Math.max(asRevision(version)?.commit.date ?? 0, ...version.parents.map(timeOf)));

  const revisions = present(
    ordered
      .sort((a, b) => timeOf(a) - timeOf(b))
      .reverse()
      .map(asRevision),
  );
  const { submodule } = latest;
  if (!submodule) return revisions;
  return revisions.map((revision) => ({ ...revision, path: submodule + revision.path, isInSubmodule: true }));
}

function asRevision({ node: { commit }, path, blob, parents }: Version): Revision | undefined {
  const isCleanMerge = commit.parents.length > 1 && parents.length > 0 && !commit.handMerged.includes(path);
  if (blob === null || isCleanMerge) return undefined;
  return {
    commit,
    path,
    blob,
    changedText: !parents.some((parent) => parent.blob === blob),
    parentBlobs: blobsOf(parents),
  };
}

/** A deletion stands for what was deleted. */
const blobsOf = (versions: readonly Version[]): string[] =>
  versions.flatMap(({ blob, parents }) => blob ?? blobsOf(parents));
