import type { Revision } from "../../git/history/file-revisions.js";
import type { Site } from "../site.js";
import { nameFile } from "./name-from-file.js";
import type { Post } from "./post.js";
import { statedDate } from "./stated-dates.js";
import { wasDraft } from "./visibility.js";

export async function publicRevisions(site: Site, post: Post): Promise<Revision[]> {
  await site.record?.past.learn(post.revisions.map((revision) => revision.blob));
  return knownPublicRevisions(site, post);
}

/**
 * The versions that readers could have seen: no draft, and none that was replaced before its date came.
 * The facts of the post's blobs must have been learnt.
 */
export function knownPublicRevisions(site: Site, post: Post): Revision[] {
  const { record, layout, config, dates, catalog } = site;
  if (!record) return [];
  return post.revisions.filter((revision, index) => {
    const facts = record.past.factsOf(revision.blob);
    if (wasDraft(revision, facts, layout, record.root)) return false;
    const { date } = statedDate(facts, nameFile(revision.path, "article", undefined, config).fileDate, dates);
    return date === undefined || date <= Math.min(catalog.now, post.revisions[index - 1]?.commit.date ?? Infinity);
  });
}
