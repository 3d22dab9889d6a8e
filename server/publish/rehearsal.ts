import { type Difference, differences } from "../git/checkout.js";
import type { OtherCommit } from "../git/history/history-reader.js";
import type { Sites } from "../live/writer-access.js";
import type { Moves } from "../site/changes/post-pairs.js";
import { changesForReaders } from "../site/changes/reader-changes.js";
import type { ReaderChanges } from "../site/changes/types.js";
import type { Site } from "../site/site.js";
import { type Changes, readChanges } from "./read-changes.js";

/** A write as it would turn out. */
export interface Rehearsal {
  /** The site in the working tree, to which the write is made. */
  readonly onDisk: Site;
  /** The site that readers have now. It differs from `onDisk` while the files on disk are broken. */
  readonly before: Site;
  readonly after: Site;
  /** The files that the write changes or removes. */
  readonly written: Changes;
  readonly changes: ReaderChanges;
}

/** Throws unless the writer has agreed to what a write changes for readers. */
export type Consent = (rehearsal: Rehearsal) => Promise<void>;

interface ProposedWrite {
  readonly before: Site;
  readonly written: Changes;
  /** The commit that the write makes, if it makes one. */
  readonly at?: OtherCommit | undefined;
  readonly moves?: Moves | undefined;
}

export async function rehearse(
  sites: Sites,
  { before: onDisk, written, at, moves }: ProposedWrite,
): Promise<Rehearsal> {
  const after = await sites.withChanges(onDisk, written, { at });
  const before = after.breakages.length === 0 ? sites.forReaders(onDisk) : onDisk;
  return { onDisk, before, after, written, changes: await changesForReaders(before, after, moves) };
}

/** Rehearses a move to the commit `at`, which differs from what `before` holds by `changed`. */
export async function rehearseCommit(
  sites: Sites,
  before: Site,
  at: OtherCommit,
  changed: readonly Difference[],
): Promise<Rehearsal> {
  const written = await readChanges(at.repository, before, changed);
  return sites.loader.withObjectsOf(at.repository, () => rehearse(sites, { before, at, written }));
}

/** The site at `commit`, made from `site`, which is at `head`. Null stands for the time before the first commit. */
export async function siteAt(sites: Sites, site: Site, head: OtherCommit, commit: string | null): Promise<Site> {
  const { repository } = head;
  const since = await differences(repository, commit, head.commit);
  const back = since.map(({ path, before, after }) => ({ path, before: after, after: before }));
  const at = commit ? { repository, commit } : undefined;
  return sites.withChanges(site, await readChanges(repository, site, back), { at });
}
