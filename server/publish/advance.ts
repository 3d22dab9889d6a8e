import { differences, switchFiles, uncommittedFiles } from "../git/checkout.js";
import { moveRefs, type RefMove } from "../git/refs.js";
import { findCommit, type Repository } from "../git/repository.js";
import type { Sites } from "../live/writer-access.js";
import { passGate } from "./gate.js";
import { recover, WriteLock } from "./lock/write-lock.js";
import { clearWay, Overtaken, refuseToOverwrite, refuseWhileGitIsOpen } from "./refusals.js";
import type { Consent } from "./rehearsal.js";
import { rehearseCommit } from "./rehearsal.js";
import { describeWrite } from "./report.js";

export interface Advance {
  readonly branch: string;
  readonly from: string | null;
  readonly to: string;
  /** Refs that move with the branch or not at all. */
  readonly alongWith: readonly RefMove[];
  /** For git's log of the refs. */
  readonly reason: string;
  readonly consent: Consent;
}

/** Checks a commit that is already in the repository, then serves it. Edits to other files stay as they are. */
export async function advance(
  sites: Sites,
  repository: Repository,
  { branch, from, to, alongWith, reason, consent }: Advance,
): Promise<string[]> {
  const lock = await WriteLock.acquire(repository, process.pid, [branch, ...alongWith.map(({ ref }) => ref)]);
  let isHalfDone = false;
  try {
    if ((await findCommit(repository, "HEAD")) !== from)
      throw new Overtaken("the checkout changed meanwhile; it is tried again");
    const [site, changed, { edited, unnormalised }] = await Promise.all([
      sites.onDisk(from),
      differences(repository, from, to),
      uncommittedFiles(repository),
    ]);
    const touched = new Set(changed.map(({ path }) => path));
    const inTheWay = edited.filter((path) => touched.has(path));
    refuseToOverwrite(repository, inTheWay, changed);
    const rehearsal = await rehearseCommit(sites, site, { repository, commit: to }, changed);
    await passGate(rehearsal, consent);

    await refuseWhileGitIsOpen(repository);
    lock.note({ move: { from, to } });
    isHalfDone = true;
    clearWay(repository, unnormalised, changed);
    await switchFiles(repository, from, to, lock.tracking);
    await moveRefs(repository, [{ ref: branch, from, to }, ...alongWith], reason, lock.tracking);
    isHalfDone = false;
    const files = [...rehearsal.written.keys()];
    return await describeWrite(() => rehearsal.before, await sites.publish(files), files);
  } finally {
    if (isHalfDone) {
      lock.abandon();
      await recover(repository).catch(() => {});
    } else lock.release();
  }
}
