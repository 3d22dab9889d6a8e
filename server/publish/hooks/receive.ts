import { reasonOf } from "../../base/errors.js";
import { printable } from "../../base/printable.js";
import { ProblemsError } from "../../content/problem.js";
import { differences } from "../../git/checkout.js";
import { listTips, symbolicRefs } from "../../git/refs.js";
import {
  branchesElsewhere,
  currentBranch,
  findCommit,
  inBlog,
  type Repository,
  withQuarantine,
} from "../../git/repository.js";
import type { Sites } from "../../live/writer-access.js";
import type { Site } from "../../site/site.js";
import { prepareMove } from "../advance.js";
import type { Previews } from "../branches/previews.js";
import { passPush } from "../gate.js";
import { matchFilesToBranch } from "../lock/recovery.js";
import { WriteLock } from "../lock/write-lock.js";
import { requireUpdates } from "../people/push-rules.js";
import type { Writer } from "../people/roles.js";
import { Refusal, refuseMidOperation } from "../refusals.js";
import { siteAt } from "../rehearsal.js";
import { asError, describeWrite } from "../report.js";
import type { HookReply, HookRequest, RefUpdate } from "./protocol.js";

/** What a running server knows of a push, besides what git tells its hooks. */
interface PushContext {
  /** Set, with the reason, if this server takes no pushes. */
  readonly refusal?: string | undefined;
  /** Who pushes over HTTP. Over SSH or a path, anyone who can write the files is as good as an owner. */
  readonly writer?: Writer | undefined;
  readonly previews?: Previews | undefined;
}

/** The latest push, its files, and the site that it replaces. With no server, each hook is a process of its own and has none. */
const admitted = new WeakMap<Sites, { to: string; files: readonly string[]; before: Site }>();

const shortName = (ref: string): string => ref.replace(/^refs\/(heads|tags)\//, "");

function updatesOf({ updates }: HookRequest): RefUpdate[] {
  return updates.map((line) => {
    const [from = null, to = null, ref] = line.split(" ").map((field) => (/^0+$/.test(field) ? null : field));
    return { from, to, ref: ref ?? "" };
  });
}

/**
 * Both ends of a push. Before it, this takes the write lock and checks; git then rewrites the files and moves the
 * branch; after it, this serves the result, lets go of the lock and reports.
 */
export async function answerHook(
  sites: Sites,
  request: HookRequest,
  { refusal, writer, previews }: PushContext = {},
): Promise<HookReply> {
  const isBefore = request.stage === "pre-receive";
  try {
    const repository = await sites.loader.repository();
    if (!repository)
      throw new Refusal("the blog's folder is no longer in this repository; run donabe setup-push there again");
    if (refusal) throw new Refusal(refusal);
    if (isBefore) {
      await admit(sites, repository, request, writer);
      return { ok: true, lines: [] };
    }
    const published = await conclude(sites, repository, request);
    const updates = updatesOf(request);
    if (updates.length === 1 && published.length > 0) return { ok: true, lines: published };
    const { reportBranches } = await import("../branches/branch-report.js");
    return { ok: true, lines: [...published, ...(await reportBranches(sites, repository, updates, previews))] };
  } catch (error) {
    const errors =
      error instanceof ProblemsError ? error.problems.map(asError) : [printable(`error: ${reasonOf(error)}`)];
    const outcome = isBefore
      ? "The push was refused, and the site is unchanged."
      : "The push was stored, but readers keep the last good site.";
    return { ok: false, lines: [...errors, outcome] };
  }
}

async function admit(sites: Sites, repository: Repository, request: HookRequest, writer?: Writer): Promise<void> {
  const updates = updatesOf(request);
  const refs = updates.map(({ ref }) => ref);
  const lock = await WriteLock.acquire(repository, request.owner, refs, request.quarantine);
  try {
    const [branch, head] = await Promise.all([currentBranch(repository), findCommit(repository, "HEAD")]);
    const pushed = withQuarantine(repository, request.quarantine);
    if (writer && writer.role !== "owner")
      await requireUpdates(writer, { repository: pushed, site: await sites.onDisk(head), ref: branch, head }, updates);
    refuseMidOperation(repository);
    const elsewhere = await branchesElsewhere(repository, branch);
    const foreign = updates.find(({ ref }) => elsewhere.includes(ref));
    if (foreign)
      throw new Refusal(
        `${shortName(foreign.ref)} is checked out in another working tree, which this check does not cover; update it there`,
      );
    await refuseAliases(repository, updates, [branch, ...elsewhere]);
    await refuseClashes(repository, updates);
    const update = updates.find(({ ref }) => ref === branch);
    if (!update) return;
    const { from, to, ref } = update;
    if (!to) throw new Refusal(`${shortName(ref)} is the branch that is served, so it cannot be deleted`);
    // Git itself would notice only after it had rewritten the files.
    if (from !== head) throw new Refusal("another push or save came first; run git pull, then push again");

    const move = { branch: ref, from, to, needsCleanFiles: true };
    const passed = await prepareMove(sites, pushed, lock, move, async (site, changed) => ({
      files: await passPush(sites, site, { repository: pushed, commit: to }, changed),
      before: sites.forReaders(site),
    }));
    admitted.set(sites, { to, ...passed });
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

/** Git cannot keep a branch `main/tea` beside `main`, and would only say that it cannot lock a ref. */
async function refuseClashes(repository: Repository, updates: readonly RefUpdate[]): Promise<void> {
  const made = updates.flatMap(({ from, ref }) => (!from && ref.startsWith("refs/heads/") ? shortName(ref) : []));
  const deleted = updates.flatMap(({ to, ref }) => (to ? [] : shortName(ref)));
  for (const { name } of made.length > 0 ? await listTips(repository, "refs/heads/") : []) {
    const clash =
      !deleted.includes(name) && made.find((one) => one.startsWith(`${name}/`) || name.startsWith(`${one}/`));
    if (clash) throw new Refusal(`git cannot keep a branch ${clash} beside the branch ${name}; give it another name`);
  }
}

async function conclude(sites: Sites, repository: Repository, request: HookRequest): Promise<string[]> {
  const lock = WriteLock.heldBy(repository, request.owner);
  try {
    // The journal may be gone, along with the rest of donabe's folder.
    const branch = lock?.journal.branch ?? (await currentBranch(repository));
    const { from = null, to } = updatesOf(request).find(({ ref }) => ref === branch) ?? {};
    if (!to) {
      // Other refs went through, but git may have turned the served branch down, perhaps halfway through its files.
      if (lock) await matchFilesToBranch(lock.tracked, lock.journal);
      return [];
    }
    const known = admitted.get(sites)?.to === to ? admitted.get(sites) : undefined;
    admitted.delete(sites);
    const files = known?.files ?? (await differences(repository, from, to)).map(({ path }) => inBlog(repository, path));
    const site = await sites.publish(files);
    const before = () => known?.before ?? siteAt(sites, site, { repository, commit: to }, from);
    // The report is not awaited here, so that the lock is released first.
    return describeWrite(before, site, files);
  } finally {
    lock?.release();
  }
}
