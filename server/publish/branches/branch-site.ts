// A branch's site is the served one with the files that differ, which are read from git. All else is shared with it.
import { limits } from "../../content/limits.js";
import { holdsLfsPointer, mayBeLfsPointer } from "../../files/lfs-pointers.js";
import type { FileChange } from "../../files/tree.js";
import type { Urls } from "../../files/url-spelling.js";
import {
  blobSizes,
  type Difference,
  differences,
  differencesFromDisk,
  isPlainFile,
  readWholeBlob,
} from "../../git/checkout.js";
import { buildMerge, commitChanges } from "../../git/commit.js";
import { mergeBase, type Tip } from "../../git/refs.js";
import { inBlog, type Repository } from "../../git/repository.js";
import type { Sites } from "../../live/writer-access.js";
import type { Site } from "../../site/site.js";
import { type Changes, readChanges } from "../read-changes.js";

export interface BranchSite {
  readonly site: Site;
  /** The served site that it was made from. */
  readonly live: Site;
  /** The branch's commit. */
  readonly tip: string;
  /** What publishing it would commit, and how that differs from the served commit. */
  readonly merge: { readonly commit: string; readonly differences: readonly Difference[] };
  /** Every file that differs between the two. */
  readonly changed: readonly string[];
  /** The files that keep it from being merged. The site has the branch's. */
  readonly conflicts: readonly string[];
  /** Roughly the memory that it does not share. */
  readonly bytes: number;
}

interface BranchRequest {
  readonly repository: Repository;
  readonly live: Site;
  readonly tip: Pick<Tip, "name" | "commit">;
  readonly urls: Urls;
  /** The branch as it stands, for editing it; otherwise as publishing it would leave the site. */
  readonly isUnmerged?: boolean;
}

export async function loadBranchSite(sites: Sites, request: BranchRequest): Promise<BranchSite> {
  const { repository, live, tip, urls, isUnmerged } = request;
  const head = live.record?.history.head ?? null;
  const { commit, conflicts = [] } =
    head && !isUnmerged ? await merged(repository, head, tip.commit) : { commit: tip.commit };
  const [own, fromDisk] = await Promise.all([
    differences(repository, head, commit),
    differencesFromDisk(repository, commit),
  ]);
  const changes = await readFromGit(repository, live, [...fromDisk, ...own]);
  const files = new Set(writtenIn(own).map(({ path }) => inBlog(repository, path)));
  const site = await sites.withChanges(live, changes, {
    at: { repository, commit, isProposal: true },
    branch: { name: tip.name, files, urls },
  });

  const unshared = [...site.sources.values()].filter(
    ({ file, document }) => live.sources.get(file)?.document !== document,
  );
  const texts = [...changes.values()].reduce((sum, change) => sum + (change?.bytes?.length ?? 0), 0);
  return {
    site,
    live,
    tip: tip.commit,
    merge: { commit, differences: own },
    changed: own.map(({ path }) => inBlog(repository, path)),
    conflicts: conflicts.map((path) => inBlog(repository, path)),
    bytes: texts + 500 * site.files.size + unshared.reduce((sum, { info }) => sum + info.size + 2000, 0),
  };
}

/**
 * So that a post which was withdrawn since the branch began stays withdrawn, and a draft that changed meanwhile does not
 * count as the branch's. No ref names the merge, and git clears it away in time.
 */
async function merged(
  repository: Repository,
  head: string,
  tip: string,
): Promise<{ commit: string; conflicts?: string[] }> {
  const base = await mergeBase(repository, head, tip);
  if (base === tip) return { commit: head };
  if (base === head || !base) return { commit: tip };
  const made = { parents: [head, tip], message: "Merge for a preview", author: { name: "", email: "" } };
  const merge = await buildMerge(repository, made);
  if ("commit" in merge) return merge;
  return { ...merge, commit: await commitChanges(repository, await differences(repository, base, tip), made) };
}

/** Moving someone's draft, or changing its mode, is no reason to show it. */
function writtenIn(changes: readonly Difference[]): Difference[] {
  const before = new Set(changes.map((change) => change.before?.blob));
  return changes.filter(({ after }) => after && !before.has(after.blob));
}

/** Texts come with their bytes, and other files with the blob to ask for. Links and Git LFS pointers are left out. */
async function readFromGit(repository: Repository, live: Site, found: readonly Difference[]): Promise<Changes> {
  const wanted = found.filter(({ path }) => !/(^|\/)node_modules\//.test(path));
  const blobs = new Map(
    wanted.flatMap(({ path, after }) => (isPlainFile(after) ? [[inBlog(repository, path), after.blob] as const] : [])),
  );
  const [read, sizes] = await Promise.all([
    readChanges(repository, live, wanted, limits.branchTextBytes),
    blobSizes(repository, [...blobs.values()]),
  ]);
  const changes = new Map<string, FileChange>();
  for (const [file, change] of read) {
    const blob = blobs.get(file) ?? "";
    const size = sizes.get(blob) ?? Infinity;
    const isPointer =
      mayBeLfsPointer(size) && holdsLfsPointer(change?.bytes ?? (await readWholeBlob(repository, blob)));
    changes.set(
      file,
      change && size <= limits.branchFileBytes && !isPointer ? { size, blob, bytes: change.bytes } : null,
    );
  }
  return changes;
}
