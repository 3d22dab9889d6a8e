import { wordingOf } from "../../content/wording.js";
import type { Revision } from "../../git/history/file-revisions.js";
import { withoutAddresses } from "../posts/authors.js";
import { pastDocument } from "../posts/past-sources.js";
import type { Post } from "../posts/post.js";
import { publicRevisions } from "../posts/public-revisions.js";
import { isPublic, stateOf } from "../posts/visibility.js";
import type { Site } from "../site.js";
import type { EarlierVersion } from "./types.js";

const versionsOf = (post: Post): string => post.revisions.map(({ commit }) => commit.sha).join();

/** The facts of a version are read without the blog's culture, which only an older encoding needs. */
async function wordingAt(site: Site, { source }: Post, revision: Revision): Promise<number | undefined> {
  const document = source.document.isPlainUtf8 ? undefined : await pastDocument(site, revision);
  return document ? wordingOf(document) : site.record?.past.factsOf(revision.blob).wording;
}

/** The versions of `post` that readers can open in `site` and could not in `oldSite`, apart from the present one. */
export async function newlyPublicVersions(
  oldSite: Site,
  old: Post | undefined,
  site: Site,
  post: Post,
): Promise<EarlierVersion[]> {
  const { record, catalog } = site;
  if (!record || post.kind !== "article" || post.revisions.length === 0) return [];
  const oldState = old?.kind === "article" ? stateOf(old, catalog.now) : "draft";
  // What a scheduled post will show was said when it was scheduled.
  const known = old && (isPublic(oldState) || oldState === stateOf(post, catalog.now)) ? old : undefined;
  const hasSameRules = known?.historyFrom === post.historyFrom && oldSite.config.history === site.config.history;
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
