import { dayOf } from "../../content/dates.js";
import { hasUrl } from "../../files/layout.js";
import { locate } from "../addresses/what-is-at.js";
import type { Post } from "../posts/post.js";
import { isDatedByFile } from "../posts/post.js";
import { statedDate } from "../posts/stated-dates.js";
import { isPublic, isPublicOrScheduled, type PostState, stateOf } from "../posts/visibility.js";
import type { Site } from "../site.js";
import { changedFields } from "./fields.js";
import { newHistoryOf, nothingNew } from "./new-history.js";
import type { PostPair } from "./post-pairs.js";
import type { PostChange, PostPlace } from "./types.js";

function placeOf({ urls }: Pick<Site, "urls">, post: Post | undefined, now: number): PostPlace | null {
  return post
    ? { file: post.file, state: stateOf(post, now), url: hasUrl(post.kind) ? urls.absolute(post.path) : null }
    : null;
}

const isDue = (state: PostState | undefined): boolean => state !== undefined && isPublicOrScheduled(state);

function actionOf(
  before: PostState | undefined,
  after: PostState | undefined,
  isFileKept: boolean,
): PostChange["action"] {
  if (after === undefined && !isFileKept) return "deleted";
  if (!after || !isDue(after)) return isDue(before) ? "withdrawn" : "withheld";
  if (after === "scheduled") return "scheduled";
  if (!before || !isPublic(before)) return "published";
  return before === after ? "updated" : after === "unlisted" ? "unlisted" : "listed";
}

function hasSameText({ source: { document: one } }: Post, { source: { document: other } }: Post): boolean {
  const hasSameMetadata = one.meta === other.meta || JSON.stringify(one.meta) === JSON.stringify(other.meta);
  return hasSameMetadata && one.title === other.title && one.bodyBytes.equals(other.bodyBytes);
}

function datedOf({ config, dates, catalog }: Site, post: Post): PostChange["dated"] {
  const day = (instant: number): string => JSON.stringify(dayOf(instant, config.timezone));
  if (post.kind !== "article" || isDatedByFile(post) || day(post.date) === day(catalog.now)) return null;
  const stated = statedDate(post.source.document, post.fileDate, dates);
  return { date: new Date(post.date).toISOString(), isFromGit: stated.date === undefined };
}

async function leadsTo(site: Site, path: string, post: Post): Promise<boolean> {
  if (path === post.path) return true;
  const location = await locate(site, path);
  // A post that becomes an introduction leads to its list.
  return location?.type === "redirect" && (location.path === post.path || !hasUrl(post.kind));
}

/** What changes for readers in one post, or undefined if nothing does. */
export async function postChangeOf(
  oldSite: Site,
  site: Site,
  { before: old, after: post }: PostPair,
): Promise<PostChange | undefined> {
  const { now } = site.catalog;
  const [before, after] = [placeOf(oldSite, old, now), placeOf(site, post, now)];
  const either = post ?? old;
  const action = actionOf(
    before?.state,
    after?.state,
    !post && old !== undefined && site.tree.has(old.file) && !site.sources.has(old.file),
  );
  if (!either || (action === "withheld" && !post)) return undefined;
  const wasPublic = old !== undefined && isPublic(stateOf(old, now));
  const staysPublic = wasPublic && post !== undefined && isPublic(stateOf(post, now));
  // What a scheduled post will show was said when it was scheduled.
  const known = wasPublic || before?.state === after?.state ? old : undefined;
  const { corrections, earlierVersions } =
    post && isDue(after?.state) ? await newHistoryOf(oldSite, known, site, post) : nothingNew;
  const fields = [...(staysPublic ? changedFields(oldSite, old, site, post) : []), ...corrections];
  const isSame =
    old &&
    post &&
    before?.state === after?.state &&
    old.file === post.file &&
    (!isDue(after?.state) || (old.path === post.path && old.kind === post.kind)) &&
    (action !== "scheduled" || old.liveAt === post.liveAt) &&
    fields.length + earlierVersions.length === 0 &&
    hasSameText(old, post);
  if (isSame) return undefined;
  return {
    action,
    kind: either.kind,
    title: either.title,
    before,
    after,
    losesUrl: wasPublic && hasUrl(old.kind) && !(staysPublic && (await leadsTo(site, old.path, post))),
    goesLive: action === "scheduled" ? new Date(either.liveAt).toISOString() : null,
    dated: action === "published" ? datedOf(site, either) : null,
    fields,
    earlierVersions,
  };
}
