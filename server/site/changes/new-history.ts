import { wordingOf } from "../../content/wording.js";
import { hasUrl } from "../../files/layout.js";
import type { Revision } from "../../git/history/file-revisions.js";
import { withoutAddresses } from "../posts/authors.js";
import type { Post } from "../posts/post.js";
import { pastDocument, publicRevisions, showsHistory } from "../posts/public-revisions.js";
import { publicEdits } from "../posts/updates.js";
import type { Site } from "../site.js";
import type { EarlierVersion, FieldChange } from "./types.js";

interface NewHistory {
  readonly corrections: readonly FieldChange[];
  /** The versions that readers could not open before, apart from the present one. */
  readonly earlierVersions: readonly EarlierVersion[];
}

export const nothingNew: NewHistory = { corrections: [], earlierVersions: [] };

const versionsOf = (post: Post): string => post.revisions.map(({ commit }) => commit.sha).join();

/** The facts of a version are read without the blog's culture, which only an older encoding needs. */
async function wordingAt(site: Site, { source }: Post, revision: Revision): Promise<number | undefined> {
  const document = source.document.isPlainUtf8 ? undefined : await pastDocument(site, revision);
  return document ? wordingOf(document) : site.record?.past.factsOf(revision.blob).wording;
}

/** The commits whose corrections stand under a post. */
async function correctingCommits(site: Site, post: Post, shown: readonly Revision[]): Promise<Revision["commit"][]> {
  if (!post.revisions.some(({ commit }) => commit.corrections.length > 0)) return [];
  return (await publicEdits(site, post, shown)).map(({ revision }) => revision.commit);
}

const hasSameHistory = (oldSite: Site, old: Post, site: Site, post: Post): boolean =>
  old.historyFrom === post.historyFrom &&
  oldSite.config.history === site.config.history &&
  showsHistory(oldSite, old) === showsHistory(site, post) &&
  old.file === post.file &&
  versionsOf(old) === versionsOf(post);

/** What readers get of a post's history in `site`, and did not get with `old`, which is the post that they knew. */
export async function newHistoryOf(oldSite: Site, old: Post | undefined, site: Site, post: Post): Promise<NewHistory> {
  if (!site.record || post.revisions.length === 0) return nothingNew;
  const known = old?.kind === post.kind ? old : undefined;
  if (known && hasSameHistory(oldSite, known, site, post)) return nothingNew;

  const [was, is] = [known ? await publicRevisions(oldSite, known) : [], await publicRevisions(site, post)];
  const corrected = new Set((known ? await correctingCommits(oldSite, known, was) : []).map(({ sha }) => sha));
  const corrections = (await correctingCommits(site, post, is))
    .flatMap(({ sha, corrections }) => (corrected.has(sha) ? [] : corrections))
    .map((text) => ({ name: "correction", before: null, after: withoutAddresses(text) }));

  const seen = new Set(was.map(({ commit }) => commit.sha));
  const revisions = hasUrl(post.kind) ? is.filter(({ commit }) => !seen.has(commit.sha)) : [];
  return { corrections, earlierVersions: await asEarlierVersions(site, post, known, revisions) };
}

async function asEarlierVersions(
  site: Site,
  post: Post,
  known: Post | undefined,
  revisions: readonly Revision[],
): Promise<EarlierVersion[]> {
  const words = wordingOf(post.source.document);
  const shownWords = [words, known && wordingOf(known.source.document)];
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
