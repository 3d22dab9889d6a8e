// Format 1 knew fewer date keys, clocks and marks of a draft. A post that it dated otherwise may have had another URL.
import type { Facts } from "../posts/facts.js";
import type { Post } from "../posts/post.js";
import { isFormat1Date, statedDate } from "../posts/stated-dates.js";
import { wasMarkedDraft } from "../posts/visibility.js";
import type { Site } from "../site.js";

/** The date that format 1 gave a version of `post`. The facts of the post's blobs must have been learnt. */
export function dateInFormat1(
  { record, layout, dates }: Site,
  post: Post,
  facts: Facts,
  fileDate: string | undefined,
): number {
  const readThen = facts.dates?.filter(isFormat1Date);
  const firstShown = post.revisions.findLast(
    (revision) => record && !wasMarkedDraft(revision, record.past.factsOf(revision.blob), layout, record.root),
  );
  return (
    statedDate({ ...facts, dates: readThen }, fileDate, dates).date ??
    firstShown?.commit.date ??
    post.source.info.modified
  );
}
