import { present } from "../../base/present.js";
import type { Commit, FileVersion } from "./log.js";
import type { Version } from "./version-graph.js";

export interface Revision extends FileVersion {
  readonly commit: Commit;
  /** False for a move alone. */
  readonly changedText: boolean;
  /** What it was made from, which on a branch is not its neighbour in the list. */
  readonly parentBlobs: readonly string[];
  /** Set for a version that a proposal replaced before it was published. */
  readonly wasReworked?: boolean;
  /** Its author date, where `commit` has the date on which its proposal was published instead. */
  readonly writtenAt?: number;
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
  const lastProposed = new Map<Commit, Version>();
  for (const version of ordered) {
    const { publishedBy } = version.node;
    const date = asRevision(version) && (publishedBy ?? version.node.commit).date;
    if (publishedBy && date !== undefined) lastProposed.set(publishedBy, version);
    times.set(version, Math.max(date ?? 0, ...version.parents.map(timeOf)));
  }
  const asPublished = (version: Version): Revision | undefined => {
    const [revision, { publishedBy }] = [asRevision(version), version.node];
    if (!revision || !publishedBy) return revision;
    if (lastProposed.get(publishedBy) !== version) return { ...revision, wasReworked: true };
    const { commit } = revision;
    return { ...revision, commit: { ...commit, date: publishedBy.date }, writtenAt: commit.date, ...startOf(version) };
  };

  const revisions = present(
    ordered
      .sort((a, b) => timeOf(a) - timeOf(b))
      .reverse()
      .map(asPublished),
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

/** Compares a proposal's last version with what was there before the proposal. */
function startOf({ node, blob, parents }: Version): Pick<Revision, "changedText" | "parentBlobs"> {
  const walked = new Set(parents);
  const isProposed = (version: Version): boolean => version.node.publishedBy === node.publishedBy;
  for (const version of walked) if (isProposed(version)) for (const parent of version.parents) walked.add(parent);
  const parentBlobs = blobsOf([...walked].filter((version) => !isProposed(version)));
  return { changedText: !parentBlobs.some((before) => before === blob), parentBlobs };
}
