import { reasonOf } from "../../base/errors.js";
import { printable } from "../../base/printable.js";
import { isError, type Problem, ProblemsError } from "../../content/problem.js";
import { namedFiles } from "../../content/problem-report.js";
import { hasUrl } from "../../files/layout.js";
import { branchName } from "../../git/refs.js";
import { currentBranch, findCommit, type Repository } from "../../git/repository.js";
import type { Sites } from "../../live/writer-access.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import type { RefUpdate } from "../hooks/protocol.js";
import { asError, asWarnings, problemsAbout, reportLine, shortened } from "../report.js";
import { type BranchSite, loadBranchSite } from "./branch-site.js";
import { changedPostsOf } from "./changed-posts.js";
import { endKey } from "./preview-keys.js";
import type { Previews } from "./previews.js";

const [mostListed, mostChecked] = [10, 3];
const verbs = { new: "New", changed: "Changed", moved: "Moved", unpublished: "Withdrawn", removed: "Removed" } as const;

/** What the check of a push would find, and its warnings. */
export async function problemsOfBranch(branch: BranchSite): Promise<Problem[]> {
  const { site, changed } = branch;
  if (site.breakages.length > 0) return [...site.breakages];
  const posts = changedPostsOf(branch).flatMap(({ change, post }) => (change === "removed" ? [] : post));
  return problemsAbout(site, changed, posts);
}

/** For whoever pushed a branch: its problems, then a line for each changed post. Nothing here refuses the push. */
async function describeBranch(loading: Promise<BranchSite>, hasPreview: boolean): Promise<string[]> {
  try {
    const branch = await loading;
    const { site, conflicts } = branch;
    const problems = await problemsOfBranch(branch);
    const posts = (site.breakages.length > 0 ? [] : changedPostsOf(branch)).map(({ change, post }) => {
      const state = stateOf(post, site.catalog.now);
      const url = hasPreview && change !== "removed" && hasUrl(post.kind) ? ` ${site.urls.absolute(post.path)}` : "";
      return reportLine(verbs[change], `${post.file}${isPublic(state) ? "" : ` (${state})`}${url}`);
    });
    const clash = `warning: it cannot be published until its conflict in ${namedFiles(conflicts)} is resolved`;
    return [
      ...problems.filter(isError).map(asError),
      ...asWarnings(problems.filter((problem) => !isError(problem))),
      ...(conflicts.length > 0 ? [printable(clash)] : []),
      ...shortened(posts, (count) => `${count} more changed posts`),
    ];
  } catch (error) {
    if (error instanceof ProblemsError) return error.problems.map(asError);
    return [printable(`warning: the branch could not be checked, because ${reasonOf(error)}`)];
  }
}

/** What a push did to the branches that are not served. `previews` is missing without a token or a running server. */
export async function reportBranches(
  sites: Sites,
  repository: Repository,
  updates: readonly RefUpdate[],
  previews: Previews | undefined,
): Promise<string[]> {
  const served = await currentBranch(repository);
  const others = updates.filter(({ ref }) => ref.startsWith("refs/heads/") && ref !== served);
  // A new branch gets a new key too, since an earlier branch of its name may have been deleted by hand.
  for (const { ref, from, to } of others) if (!from || !to) endKey(repository, branchName(ref), from ?? to ?? "");

  const lines: string[] = [];
  const tips = others.flatMap(({ ref, to }) => (to ? { name: branchName(ref), commit: to } : []));
  for (const [index, tip] of tips.slice(0, mostListed).entries()) {
    const load = async () => {
      if (previews) return previews.open(tip);
      const live = await sites.onDisk(await findCommit(repository, "HEAD"));
      return loadBranchSite(sites, { repository, live, tip, urls: live.urls });
    };
    const reason = `because ${served ? branchName(served) : "a detached HEAD"} is served`;
    lines.push(printable(`Stored ${tip.name}; it publishes nothing, ${reason}`));
    if (previews) lines.push(`Preview   ${(await previews.urlsOf(tip.name)).absolute("/")}`);
    if (index < mostChecked) lines.push(...(await describeBranch(load(), previews !== undefined)));
  }
  if (tips.length > mostListed) lines.push(`… and ${tips.length - mostListed} more branches`);
  if (tips.length > 0 && !previews) lines.push("Branches have previews while donabe serves with DONABE_TOKEN set");
  return lines;
}
