import { reasonOf } from "../../base/errors.js";
import { printable } from "../../base/printable.js";
import { isError, type Problem, ProblemsError, quoted } from "../../content/problem.js";
import { hasUrl } from "../../files/layout.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import { asError, asWarnings, problemsAbout, reportLine, shortened } from "../report.js";
import type { BranchSite } from "./branch-site.js";
import { changedPostsOf } from "./changed-posts.js";

const verbs = { new: "New", changed: "Changed", moved: "Moved", unpublished: "Withdrawn", removed: "Removed" } as const;

/** What the check of a push would find, and its warnings. */
export async function problemsOfBranch(branch: BranchSite): Promise<Problem[]> {
  const { site, changed } = branch;
  if (site.breakages.length > 0) return [...site.breakages];
  const posts = changedPostsOf(branch).flatMap(({ change, post }) => (change === "removed" ? [] : post));
  return problemsAbout(site, changed, posts);
}

/** For whoever pushed a branch: its problems, then a line for each changed post. Nothing here refuses the push. */
export async function describeBranch(loading: Promise<BranchSite>, hasPreview: boolean): Promise<string[]> {
  try {
    const branch = await loading;
    const { site, conflicts } = branch;
    const problems = await problemsOfBranch(branch);
    const posts = (site.breakages.length > 0 ? [] : changedPostsOf(branch)).map(({ change, post }) => {
      const state = stateOf(post, site.catalog.now);
      const url = hasPreview && change !== "removed" && hasUrl(post.kind) ? ` ${site.urls.absolute(post.path)}` : "";
      return reportLine(verbs[change], `${post.file}${isPublic(state) ? "" : ` (${state})`}${url}`);
    });
    const clash = `warning: it cannot be published until its conflict in ${conflicts.slice(0, 20).map(quoted).join(", ")} is resolved`;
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
