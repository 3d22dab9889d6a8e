import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { encodePath, type Urls } from "../../files/url-spelling.js";
import type { Revision } from "../../git/history/file-revisions.js";
import { hasVersionUrls, pathOfView } from "../../site/addresses/routes.js";
import { withoutAddresses } from "../../site/posts/authors.js";
import type { Post } from "../../site/posts/post.js";
import { publicRevisions } from "../../site/posts/public-revisions.js";
import { publicEdits } from "../../site/posts/updates.js";
import type { Site } from "../../site/site.js";
import type { Correction, NearRevisions, PostHistory, RevisionEntry } from "../models.js";
import { iso } from "./summaries.js";

export function revisionEntry(urls: Urls, post: Post, { commit }: Revision): RevisionEntry {
  const { sha } = commit;
  return {
    sha,
    date: iso(commit.date),
    author: withoutAddresses(commit.author),
    message: withoutAddresses(commit.subject),
    url: urls.of(pathOfView({ type: "revision", post, sha })),
    diffUrl: urls.of(pathOfView({ type: "diff", post, sha })),
  };
}

export function correctionsIn(urls: Urls, post: Post, revision: Revision): Correction[] {
  return revision.commit.corrections.map((text) => {
    const { date, diffUrl } = revisionEntry(urls, post, revision);
    return { date, text: withoutAddresses(text), diffUrl };
  });
}

const listedRevisions = 20;

/** Picks the revisions to list: those around the revision that is shown, or else the newest. */
function revisionsNear(revisions: readonly RevisionEntry[], shown: string | undefined): NearRevisions {
  const start = revisions.findIndex(({ sha }) => sha === shown) - listedRevisions / 2;
  const offset = Math.max(0, Math.min(start, revisions.length - listedRevisions));
  const [newer, older] = [revisions[offset - 1], revisions[offset + listedRevisions]];
  return { offset, limit: listedRevisions, newerUrl: newer?.url ?? null, olderUrl: older?.url ?? null };
}

function editUrlOf({ config, repository }: Site, { file, source }: Post): string | null {
  const path = encodePath((repository?.prefix ?? "") + (source.info.linkedTo ?? file));
  return lenientSettingsOf(config).editUrl?.replaceAll(":path", () => path) ?? null;
}

/** `shown` is a post, a page, or a past version of either, which has only the corrections that were made by then. */
export async function historyOf(site: Site, shown: Post): Promise<PostHistory> {
  const { urls } = site;
  const post = shown.past?.post ?? shown;
  const open = hasVersionUrls(site, post) ? await publicRevisions(site, post) : [];
  const revisions = open.map((revision) => revisionEntry(urls, post, revision));
  const byThen = new Set(shown.revisions);
  const edits = (await publicEdits(site, post, open)).filter(({ revision }) => byThen.has(revision));
  const [last] = edits;
  return {
    revisions,
    nearRevisions: revisionsNear(revisions, shown.past?.revision.commit.sha),
    corrections: edits.toReversed().flatMap(({ revision }) => correctionsIn(urls, post, revision)),
    updateUrl: last?.from ? revisionEntry(urls, post, last.revision).diffUrl : null,
    editUrl: editUrlOf(site, post),
  };
}
