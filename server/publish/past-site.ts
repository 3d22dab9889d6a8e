import { differences } from "../git/checkout.js";
import type { Environment } from "../git/process.js";
import type { Repository } from "../git/repository.js";
import type { Sites } from "../live/writer-access.js";
import type { Site } from "../site/site.js";
import { readChanges } from "./read-changes.js";

/** The site at `commit`, made from the one at `head`. Null stands for the time before the first commit. */
export async function siteAt(
  sites: Sites,
  repository: Repository,
  site: Site,
  head: string,
  commit: string | null,
  env?: Environment,
): Promise<Site> {
  const since = await differences(repository, commit, head, env);
  const back = since.map(({ path, before, after }) => ({ path, before: after, after: before }));
  return sites.withChanges(site, await readChanges(repository, site, back), { at: commit ? { commit } : undefined });
}
