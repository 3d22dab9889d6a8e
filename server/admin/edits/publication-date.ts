// Other engines write a date into a post when it is begun. donabe's own format needs none.

import { DateTime } from "luxon";
import type { Document } from "../../content/document.js";
import { readDocument } from "../../content/document.js";
import type { Post } from "../../site/posts/post.js";
import { pastDocument } from "../../site/posts/public-revisions.js";
import type { Site } from "../../site/site.js";
import { withDetail } from "../metadata/details.js";
import { typedPost } from "../typed-post.js";

const day = 86_400_000;

/** `text` dated now, if its date only says when the post was begun. One that its writer has chosen stays. */
export async function datedNow(site: Site, post: Post, text: string): Promise<string> {
  const first = post.revisions.at(-1);
  if (site.format.isOwn || post.kind !== "article") return text;
  const stated = (document: Document | undefined): string | undefined => document?.dates[0]?.text;
  const typed = await typedPost(site, post.file, text);
  const begun = first ? await pastDocument(site, first) : undefined;
  const isUnchanged = stated(readDocument(Buffer.from(text))) === stated(begun);
  const isOfStart = first !== undefined && Math.abs(typed.date - (first.writtenAt ?? first.commit.date)) < 1.5 * day;
  const isStated = stated(begun) !== undefined || typed.fileDate !== undefined;
  if (!isStated || !isUnchanged || !isOfStart || typed.liveAt > Date.now() - 60_000) return text;
  const now = DateTime.now().setZone(site.config.timezone).startOf("second");
  return withDetail(site, post.file, text, "date", now.toISO({ includeOffset: false }) ?? "");
}
