import { reasonOf } from "../../base/errors.js";
import { printable } from "../../base/printable.js";
import { formatProblem, ProblemsError } from "../../content/problem.js";
import { differences, uncommittedFiles, withQuarantine } from "../../git/checkout.js";
import { symbolicRefs } from "../../git/refs.js";
import { branchesElsewhere, currentBranch, findCommit, type Repository } from "../../git/repository.js";
import type { Sites } from "../../live/writer-access.js";
import { checkChanges, readChanges } from "../gate.js";
import { levelFiles } from "../lock/mend.js";
import { WriteLock } from "../lock/write-lock.js";
import { clearWay, Refusal, refuseMidOperation, refuseToOverwrite, refuseWhileGitIsOpen } from "../obstacles.js";
import { describeWrite, standings } from "../report.js";
import type { HookReply, HookRequest } from "./protocol.js";

interface RefUpdate {
  readonly from: string | null;
  readonly to: string | null;
  readonly ref: string;
}

const shortName = (ref: string): string => ref.replace(/^refs\/(heads|tags)\//, "");

/**
 * Both ends of a push. Before it, this takes the write lock and checks; git then rewrites the files and moves the
 * branch; after it, this serves the result, lets go of the lock and reports.
 */
export async function answerHook(sites: Sites, request: HookRequest, refusal?: string): Promise<HookReply> {
  const updates = request.updates.map((line) => {
    const [from = null, to = null, ref] = line.split(" ").map((field) => (/^0+$/.test(field) ? null : field));
    return { from, to, ref: ref ?? "" };
  });
  const isBefore = request.stage === "pre-receive";
  try {
    const repository = await sites.loader.repository();
    if (!repository)
      throw new Refusal("the blog's folder is no longer in this repository; run donabe setup-push there again");
    if (refusal) throw new Refusal(refusal);
    if (!isBefore) return { ok: true, lines: await conclude(sites, repository, request.owner, updates) };
    await admit(sites, repository, request, updates);
    return { ok: true, lines: [] };
  } catch (error) {
    const reasons = error instanceof ProblemsError ? error.problems.map(formatProblem) : [printable(reasonOf(error))];
    const outcome = isBefore
      ? "The push was refused, and the site is unchanged."
      : "The push was stored, but readers keep the last good site.";
    return { ok: false, lines: [...reasons.map((reason) => `error: ${reason}`), outcome] };
  }
}

async function admit(
  sites: Sites,
  repository: Repository,
  request: HookRequest,
  updates: readonly RefUpdate[],
): Promise<void> {
  const lock = await WriteLock.acquire(
    repository,
    request.owner,
    updates.map(({ ref }) => ref),
  );
  try {
    const [branch, head] = await Promise.all([currentBranch(repository), findCommit(repository, "HEAD")]);
    refuseMidOperation(repository);
    const elsewhere = await branchesElsewhere(repository, branch);
    const foreign = updates.find(({ ref }) => elsewhere.includes(ref));
    if (foreign)
      throw new Refusal(
        `${shortName(foreign.ref)} is checked out in another working tree, which this check does not cover; update it there`,
      );
    await refuseAliases(repository, updates, [branch, ...elsewhere]);
    const update = updates.find(({ ref }) => ref === branch);
    if (!update) return;
    const { from, to, ref } = update;
    if (!to) throw new Refusal(`${shortName(ref)} is the branch that is served, so it cannot be deleted`);
    // Git itself would notice only after it had rewritten the files.
    if (from !== head) throw new Refusal("another push or save came first; run git pull, then push again");

    const env = withQuarantine(request.quarantine);
    const check = async () => {
      const [site, changed] = await Promise.all([sites.onDisk(head), differences(repository, from, to, env)]);
      const changes = await readChanges(repository, site, changed, env);
      await checkChanges(sites, site, changes);
      sites.loader.expect(to, site, env);
      return { site, changed, files: [...changes.keys()] };
    };
    const [{ edited, unnormalised }, { site, changed, files }] = await Promise.all([
      uncommittedFiles(repository),
      check(),
    ]);
    refuseToOverwrite(repository, edited, changed);
    await refuseWhileGitIsOpen(repository);
    lock.note({ move: { from, to }, branch: ref, files, before: standings(site, files) });
    clearWay(repository, unnormalised, changed);
  } catch (error) {
    lock.release();
    throw error;
  }
}

/** Git would move the branch behind a symbolic ref, and leave its files as they were. */
async function refuseAliases(
  repository: Repository,
  updates: readonly RefUpdate[],
  checkedOut: readonly (string | null)[],
): Promise<void> {
  const others = updates.filter(({ ref }) => !checkedOut.includes(ref));
  const targets = others.length > 0 ? await symbolicRefs(repository) : undefined;
  for (const { ref } of others) {
    const target = targets?.get(ref);
    if (target && checkedOut.includes(target))
      throw new Refusal(`${shortName(ref)} is only another name for ${shortName(target)}; push to that instead`);
  }
}

async function conclude(
  sites: Sites,
  repository: Repository,
  owner: number,
  updates: readonly RefUpdate[],
): Promise<string[]> {
  const lock = WriteLock.heldBy(repository, owner);
  const { move, branch, before = [], files = [] } = lock?.journal ?? {};
  if (!lock || !move) {
    lock?.release();
    const served = shortName((await currentBranch(repository)) ?? "a detached HEAD");
    const stored = updates.filter(({ ref, to }) => to && ref.startsWith("refs/heads/") && shortName(ref) !== served);
    return stored
      .slice(0, 10)
      .map(({ ref }) => printable(`Stored ${shortName(ref)}; it publishes nothing, because ${served} is served`));
  }
  if (!updates.some(({ ref }) => ref === branch)) {
    // Other refs went through, but git turned the served branch down, perhaps halfway through its files.
    await levelFiles(repository, move, lock.tracking);
    lock.release();
    return [];
  }
  const site = await sites.publish(files).finally(() => lock.release());
  return describeWrite(before, site, files);
}
