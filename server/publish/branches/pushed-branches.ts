import { printable } from "../../base/printable.js";
import { branchName } from "../../git/refs.js";
import { currentBranch, findCommit, type Repository } from "../../git/repository.js";
import type { Sites } from "../../live/writer-access.js";
import type { RefUpdate } from "../hooks/protocol.js";
import { describeBranch } from "./branch-report.js";
import { loadBranchSite } from "./branch-site.js";
import { endKey } from "./preview-keys.js";
import type { Previews } from "./previews.js";

const [mostListed, mostChecked] = [10, 3];

/** What a push did to the branches that are not served. `previews` is missing without a token or a running server. */
export async function reportBranches(
  sites: Sites,
  repository: Repository,
  updates: readonly RefUpdate[],
  previews: Previews | undefined,
): Promise<string[]> {
  const served = await currentBranch(repository);
  const others = updates.filter(({ ref }) => ref.startsWith("refs/heads/") && ref !== served);
  // For a new branch too, since an earlier one of its name may have been deleted by hand.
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
