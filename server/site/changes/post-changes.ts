import { dayOf } from "../../content/dates.js";
import { wordingOf } from "../../content/wording.js";
import { hasUrl } from "../../files/layout.js";
import type { Revision } from "../../git/history/file-revisions.js";
import { locate } from "../addresses/what-is-at.js";
import { withoutAddresses } from "../posts/authors.js";
import type { Post } from "../posts/post.js";
import { pastDocument, publicRevisions, showsHistory } from "../posts/public-revisions.js";
import { statedDate } from "../posts/stated-dates.js";
import { publicEdits } from "../posts/updates.js";
import { isPublic, isPublicOrScheduled, type PostState, stateOf } from "../posts/visibility.js";
import type { Site } from "../site.js";
import { changedFields, isDatedByFile } from "./fields.js";
import type { PostPair } from "./post-pairs.js";
import type { EarlierVersion, FieldChange, PostChange, PostPlace } from "./types.js";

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
  const told = old && (wasPublic || before?.state === after?.state) ? old : undefined;
  const fields = [
    ...(staysPublic ? changedFields(oldSite, old, site, post) : []),
    ...(post && isDue(after?.state) ? await newCorrections(oldSite, told, site, post) : []),
  ];
  const earlierVersions = post && isDue(after?.state) ? await newlyPublicVersions(oldSite, old, site, post) : [];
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

/** The commits whose corrections stand under a post. */
async function correctingCommits(site: Site, post: Post | undefined): Promise<Revision["commit"][]> {
  if (!post?.revisions.some(({ commit }) => commit.corrections.length > 0)) return [];
  const edits = await publicEdits(site, post, await publicRevisions(site, post));
  return edits.map(({ revision }) => revision.commit);
}

async function newCorrections(oldSite: Site, old: Post | undefined, site: Site, post: Post): Promise<FieldChange[]> {
  const known = new Set((await correctingCommits(oldSite, old)).map(({ sha }) => sha));
  return (await correctingCommits(site, post))
    .flatMap(({ sha, corrections }) => (known.has(sha) ? [] : corrections))
    .map((text) => ({ name: "correction", before: null, after: withoutAddresses(text) }));
}

const versionsOf = (post: Post): string => post.revisions.map(({ commit }) => commit.sha).join();

/** The facts of a version are read without the blog's culture, which only an older encoding needs. */
async function wordingAt(site: Site, { source }: Post, revision: Revision): Promise<number | undefined> {
  const document = source.document.isPlainUtf8 ? undefined : await pastDocument(site, revision);
  return document ? wordingOf(document) : site.record?.past.factsOf(revision.blob).wording;
}

/** The versions of `post` that readers can open in `site` and could not in `oldSite`, apart from the present one. */
async function newlyPublicVersions(
  oldSite: Site,
  old: Post | undefined,
  site: Site,
  post: Post,
): Promise<EarlierVersion[]> {
  const { record, catalog } = site;
  if (!record || !hasUrl(post.kind) || post.revisions.length === 0) return [];
  const oldState = old?.kind === post.kind ? stateOf(old, catalog.now) : "draft";
  // What a scheduled post will show was said when it was scheduled.
  const known = old && (isPublic(oldState) || oldState === stateOf(post, catalog.now)) ? old : undefined;
  const hasSameRules =
    known?.historyFrom === post.historyFrom &&
    oldSite.config.history === site.config.history &&
    showsHistory(oldSite, known) === showsHistory(site, post);
  if (known && hasSameRules && known.file === post.file && versionsOf(known) === versionsOf(post)) return [];

  const seen = new Set(known && (await publicRevisions(oldSite, known)).map(({ commit }) => commit.sha));
  const words = wordingOf(post.source.document);
  const shownWords = [words, known && wordingOf(known.source.document)];
  const revisions = (await publicRevisions(site, post)).filter(({ commit }) => !seen.has(commit.sha));
  const wordings = await Promise.all(revisions.map((revision) => wordingAt(site, post, revision)));
  return revisions.flatMap(({ commit }, index) => {
    if (commit === post.revisions[0]?.commit && wordings[index] === words) return [];
    const hasOtherWords = !shownWords.includes(wordings[index] ?? Number.NaN);
    return {
      sha: commit.sha,
      date: new Date(commit.date).toISOString(),
      message: withoutAddresses(commit.subject),
      hasOtherWords,
    };
  });
}
