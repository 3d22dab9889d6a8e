import { present } from "../../base/present.js";
import type { Commit, FileVersion } from "./log.js";
import { lineageOf, type ProposalMerges, twinsBefore, type Version } from "./version-graph.js";

export interface Revision extends FileVersion {
  readonly commit: Commit;
  /** False if the commit only moved the file. */
  readonly changedText: boolean;
  /** Whether the commit made the file, or brought it back after a deletion. */
  readonly isAddition: boolean;
  /** The blobs that this revision was made from. With branches, they need not be those of its neighbour in the list. */
  readonly parentBlobs: readonly string[];
  /** Set for the start of a post that took another's path: how many posts began there earlier in the same second. */
  readonly twins?: number;
  /** Set for a version that a proposal replaced before it was published. */
  readonly wasReworked?: boolean;
  /**
   * The commit's real author date. It is set where `commit.date` has been changed to when its proposal was published.
   */
  readonly writtenAt?: number;
  /** If this is set, `commit` belongs to a submodule. The path is still relative to the top repository. */
  readonly isInSubmodule?: boolean;
}

/** The commits that made a file what it is, newest first, and never a commit before its descendant. */
export function revisionsOf(latest: Version, proposals: ProposalMerges = new Map()): Revision[] {
  const ordered = [...lineageOf(latest)].sort((a, b) => a.node.generation - b.node.generation);
  const times = new Map<Version, number>();
  const timeOf = (version: Version): number => times.get(version) ?? 0;
  const mergeOf = (version: Version): Commit | undefined => proposals.get(version.node.commit.sha);
  for (const version of ordered) {
    const date = asRevision(version) && (mergeOf(version) ?? version.node.commit).date;
    times.set(version, Math.max(date ?? 0, ...version.parents.map(timeOf)));
  }
  const asPublished = (version: Version): Revision | undefined => {
    const merge = mergeOf(version);
    if (!merge) return asRevision(version);
    const proposed = ordered.filter((other) => mergeOf(other) === merge);
    return asProposed(version, merge, proposed);
  };
  const newestFirst = ordered.toSorted((a, b) => timeOf(a) - timeOf(b)).reverse();
  const revisions = present(newestFirst.map(asPublished));
  const { submodule } = latest;
  if (!submodule) return revisions;
  return revisions.map((revision) => ({ ...revision, path: submodule + revision.path, isInSubmodule: true }));
}

function asRevision(version: Version): Revision | undefined {
  const { node, path, blob, parents } = version;
  const { commit } = node;
  const isCleanMerge = commit.parents.length > 1 && parents.length > 0 && !commit.handMerged.includes(path);
  if (blob === null || isCleanMerge) return undefined;
  return {
    commit,
    path,
    blob,
    changedText: !parents.some((parent) => parent.blob === blob),
    isAddition: parents.every((parent) => parent.blob === null),
    parentBlobs: blobsOf(parents),
    ...(version.replaces && parents.length === 0 && { twins: twinsBefore(version) }),
  };
}

/** The blobs of these versions. A deletion has no blob, so the blobs that it deleted are given in its place. */
const blobsOf = (versions: readonly Version[]): string[] =>
  versions.flatMap(({ blob, parents }) => blob ?? blobsOf(parents));

/**
 * Of a proposal's `versions`, oldest first, readers get one: its last commit, with the text that went live. That text
 * may be a merge with the live text, whereas the proposal's own text may still hold words that were taken out of the
 * live post meanwhile.
 */
function asProposed(version: Version, merge: Commit, versions: readonly Version[]): Revision | undefined {
  const revision = asRevision(version);
  const { path, blob } = versions.at(-1) ?? version;
  if (!revision) return undefined;
  if (blob === null || version !== versions.findLast(asRevision)) return { ...revision, wasReworked: true };
  const parentBlobs = blobsOf(
    versions.flatMap(({ parents }) => parents).filter((parent) => !versions.includes(parent)),
  );
  const { commit } = revision;
  // A correction lasts through later commits to the proposal, until one of them gives another.
  const { corrections } = versions.findLast(({ node }) => node.commit.corrections.length > 0)?.node.commit ?? commit;
  const changedText = !parentBlobs.includes(blob);
  return {
    ...revision,
    commit: { ...commit, date: merge.date, corrections },
    writtenAt: commit.date,
    path,
    blob,
    changedText,
    parentBlobs,
  };
}
