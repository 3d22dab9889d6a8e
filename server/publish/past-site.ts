import { differences } from "../git/checkout.js";
import type { OtherCommit } from "../git/history/history-reader.js";
import type { Sites } from "../live/writer-access.js";
import type { Site } from "../site/site.js";
import { readChanges } from "./read-changes.js";

/** The site at `commit`, made from `site`, which is at `head`. Null stands for the time before the first commit. */
export async function siteAt(sites: Sites, site: Site, head: OtherCommit, commit: string | null): Promise<Site> {
  const { repository } = head;
  const since = await differences(repository, commit, head.commit);
  const back = since.map(({ path, before, after }) => ({ path, before: after, after: before }));
  const at = commit ? { repository, commit } : undefined;
  return sites.withChanges(site, await readChanges(repository, site, back), { at });
}
