// The one gate. Every push, fetch, save and proposal passes it before anything changes.

import { bodyOf } from "../content/document.js";
import { decodeText } from "../content/encoding.js";
import type { Problem } from "../content/problem.js";
import { inFile, isError, ProblemsError } from "../content/problem.js";
import { lastPartOf } from "../files/file-paths.js";
import type { Difference } from "../git/checkout.js";
import type { OtherCommit } from "../git/history/history-reader.js";
import type { Repository } from "../git/repository.js";
import type { Sites } from "../live/writer-access.js";
import type { Moves } from "../site/changes/post-pairs.js";
import { changesForReaders } from "../site/changes/reader-changes.js";
import type { ReaderChanges } from "../site/changes/types.js";
import { conflictIn } from "../site/posts/conflict-markers.js";
import { isPublic, isPublicOrScheduled } from "../site/posts/visibility.js";
import type { Site } from "../site/site.js";
import type { Changes } from "./read-changes.js";
import { blobReaderOf, readChanges } from "./read-changes.js";

/** A write as it would turn out. */
export interface Rehearsal {
  readonly before: Site;
  readonly after: Site;
  /** The files that it writes or removes. */
  readonly written: Changes;
  readonly changes: ReaderChanges;
}

/** Throws unless the writer has agreed to what a write changes for readers. */
export type Consent = (rehearsal: Rehearsal) => Promise<void>;

export interface Write {
  readonly before: Site;
  readonly written: Changes;
  /** Left out if it makes no commit. */
  readonly at?: OtherCommit | undefined;
  readonly moves?: Moves | undefined;
}

export async function rehearse(sites: Sites, { before, written, at, moves }: Write): Promise<Rehearsal> {
  const after = await sites.withChanges(before, written, { at });
  return { before, after, written, changes: await changesForReaders(before, after, moves) };
}

/** The same for the commit `at`, which has these `differences` from what `before` holds. */
export async function rehearseCommit(
  sites: Sites,
  repository: Repository,
  { before, at, differences }: { before: Site; at: OtherCommit; differences: readonly Difference[] },
): Promise<Rehearsal> {
  const blobs = blobReaderOf(repository, at.env);
  const job = async (): Promise<Rehearsal> =>
    rehearse(sites, { before, at, written: await readChanges(repository, before, differences, { blobs }) });
  return sites.loader.withBlobs(blobs, job).finally(() => blobs.close());
}

/**
 * Throws a `ProblemsError` if a write breaks the config or the theme, or brings a post that cannot be read or holds a
 * conflict. What was wrong before blocks nothing. Then it asks for `consent`.
 */
export async function passGate(rehearsal: Rehearsal, consent: Consent): Promise<void> {
  const { before, after, written } = rehearsal;
  const errorsIn = ({ breakages, problems, sources, engine }: Site): Problem[] => [
    ...new Set([
      ...breakages,
      ...problems.filter((problem) => isError(problem) && engine?.configTexts.has(problem.file)),
    ]),
    ...[...written.keys()].flatMap((file) => inFile(file, sources.get(file)?.document.faults.filter(isError) ?? [])),
  ];
  // Lines shift and files move without making a problem new.
  const identity = ({ file, message }: Problem): string => `${lastPartOf(file)} ${message}`;
  const known = new Set(errorsIn(before).map(identity));
  const added = [...errorsIn(after).filter((problem) => !known.has(identity(problem))), ...newConflicts(rehearsal)];
  if (added.length > 0) throw new ProblemsError(added);
  await consent(rehearsal);
}

/** The problems for which the gate would refuse a write; none if it would pass. */
export async function refusalsOf(rehearsal: Rehearsal, consent: Consent): Promise<readonly Problem[]> {
  try {
    await passGate(rehearsal, consent);
    return [];
  } catch (error) {
    if (error instanceof ProblemsError) return error.problems;
    throw error;
  }
}

/** The markers of an unfinished merge that readers would get, now or when a post comes due. */
function newConflicts({ before, after, written, changes }: Rehearsal): Problem[] {
  return changes.posts.flatMap(({ before: old, after: post }) => {
    const bytes = post && isPublicOrScheduled(post.state) ? written.get(post.file)?.bytes : undefined;
    const conflict = bytes && conflictIn(decodeText(bytes, after.layout.culture), 1);
    if (!post || !conflict) return [];
    const shown = old && isPublic(old.state) ? before.sources.get(old.file)?.document : undefined;
    return shown && conflictIn(bodyOf(shown), 1) ? [] : inFile(post.file, [{ ...conflict, severity: "error" }]);
  });
}
