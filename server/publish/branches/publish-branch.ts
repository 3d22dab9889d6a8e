import { quoted } from "../../content/problem.js";
import { namedFiles } from "../../content/problem-report.js";
import { buildMerge } from "../../git/commit.js";
import { proposalSubject } from "../../git/history/log.js";
import { branchName, mergeBase, type Tip } from "../../git/refs.js";
import { currentBranch, findCommit, inBlog } from "../../git/repository.js";
import type { Sites } from "../../live/writer-access.js";
import { digestOfChanges } from "../../site/changes/statements.js";
import type { ReaderChanges } from "../../site/changes/types.js";
import { type Advanced, advance } from "../advance.js";
import { type Follower, savedRef } from "../follower.js";
import { requireUpdates } from "../people/push-rules.js";
import { requireBranch, type Writer } from "../people/roles.js";
import { Overtaken, Refusal, refuseMidOperation } from "../refusals.js";
import type { Consent } from "../rehearsal.js";
import { asConfirmed, consentByTrailer, isConfirmed } from "../side-effects.js";
import type { Branches } from "./branches.js";

interface Publishing {
  readonly branches: Branches;
  readonly tip: Tip;
  /** A commit on top of the tip, which is merged in its place. */
  readonly finished: string | undefined;
  readonly writer: Writer;
  readonly follower: Follower | undefined;
  /** The digest of the changes that the reviewer was shown. */
  readonly digest: string | undefined;
}

export function requireReviewed({ name }: Tip, digest: string, changes: ReaderChanges): void {
  if (digest === digestOfChanges(changes)) return;
  throw new Refusal(
    `the blog has changed since you opened ${quoted(name)}, and so has what it does to readers; look at it again`,
  );
}

/** Merges a branch into the served one, as a push of that merge would. It is always a merge, which records who published. */
export async function publishBranch(sites: Sites, publishing: Publishing, tries = 3): Promise<Advanced> {
  const { branches, tip, finished = tip.commit, writer, follower, digest } = publishing;
  const { repository } = branches;
  refuseMidOperation(repository);
  const [ref, head] = await Promise.all([currentBranch(repository), findCommit(repository, "HEAD")]);
  if (!ref) throw new Refusal("the served checkout is on no branch; switch to one there first");
  requireBranch(writer, branchName(ref), true);
  const base = head && (await mergeBase(repository, head, tip.commit));
  if (!head || !base) throw new Refusal(`${quoted(tip.name)} shares no history with the blog, so it cannot be merged`);
  if (base === tip.commit) throw new Refusal(`everything in ${quoted(tip.name)} is live already; discard it instead`);

  const subject = proposalSubject(tip.name);
  const message = (await isConfirmed(repository, tip.commit)) ? asConfirmed(subject) : subject;
  const merge = await buildMerge(repository, { parents: [head, finished], message, author: writer });
  if ("conflicts" in merge) {
    const files = namedFiles(merge.conflicts.map((path) => inBlog(repository, path)));
    throw new Refusal(`the proposal and the live blog have both changed ${files}; settle the conflict first`);
  }
  const move = { from: head, to: merge.commit };
  await requireUpdates(writer, { repository, site: await sites.onDisk(head), ref, head }, [{ ref, ...move }]);
  const marks = (await follower?.hasOnlySaves(head)) ? [{ ref: savedRef, to: merge.commit }] : [];
  const ends = !follower && !(await branches.isCheckedOut(tip.name));
  const alongWith = ends ? [{ ref: branches.prefix + tip.name, from: tip.commit, to: null }] : marks;
  const consent: Consent = async (rehearsal) => {
    if (digest) requireReviewed(tip, digest, rehearsal.changes);
    await consentByTrailer(repository, tip.commit)(rehearsal);
  };
  try {
    return await advance(sites, repository, { branch: ref, ...move, alongWith, reason: "publish", consent });
  } catch (error) {
    if (error instanceof Overtaken && tries > 1) return publishBranch(sites, publishing, tries - 1);
    throw error;
  }
}
