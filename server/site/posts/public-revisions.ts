import { memo } from "../../base/memo.js";
import type { Document } from "../../content/document.js";
import { textOf, yesOrNo } from "../../content/metadata/text-of.js";
import { valueUnder } from "../../content/metadata/values.js";
import { wordingOf } from "../../content/wording.js";
import type { Revision } from "../../git/history/file-revisions.js";
import { wholeOf } from "../editions.js";
import type { Site } from "../site.js";
import { cascadedThen } from "./cascade.js";
import { ruleChangesOf } from "./folder-rules.js";
import { wasHeldAt, withoutHeldVersions } from "./hold-back.js";
import { nameFile } from "./name-from-file.js";
import type { Facts } from "./past-versions.js";
import type { Post } from "./post.js";
import type { Source } from "./sources.js";
import { expiryOf, historyStart, timingOf } from "./stated-dates.js";
import { layInPrivate, wasDraft } from "./visibility.js";

const blogHistoryFrom = memo(
  ({ config, dates }: Site) => historyStart({ text: String(config.history), line: 1 }, dates).from,
);

/** The instant from which readers may open a post's versions. A page has none unless its own metadata says so. */
function historyStartOf(site: Site, { kind, source, historyFrom }: Post): number {
  const isOptedIn = (): boolean => yesOrNo(textOf(valueUnder(source.document.meta, "history"))) === true;
  return kind === "article" || (kind === "page" && isOptedIn())
    ? Math.max(blogHistoryFrom(site), historyFrom)
    : Infinity;
}

/** Whether a version that is made now would be among those that readers may open. */
export const showsHistory = (site: Site, post: Post): boolean =>
  site.repository !== undefined && historyStartOf(site, post) <= Date.now();

/** The versions that readers may open, newest first. */
export async function publicRevisions(site: Site, post: Post): Promise<Revision[]> {
  const from = historyStartOf(site, post);
  if (from === Infinity || !site.record) return [];
  await site.record.past.learnVersionsOf([post]);
  // Whatever came before a hidden version is hidden too, however its commit is dated.
  const firstHidden = post.revisions.findIndex(({ commit }) => commit.date < from);
  const recent = new Set(post.revisions.slice(0, firstHidden < 0 ? undefined : firstHidden));
  const { root, past } = site.record;
  const path = root + (post.source.info.linkedTo ?? post.file);
  const onceLive = onceLiveRevisions(site, post).filter(
    (revision) => recent.has(revision) && !layInPrivate(revision.path, path),
  );
  const open = await withoutHeldVersions(site, post, onceLive);
  // A version ends on its own expiry date, though a later one has brought the post back.
  const lasts = (facts: Facts, byEngine?: string): boolean =>
    expiryOf(facts, byEngine, site.dates).at > site.catalog.now;
  const replacedAt = (revision: Revision): number =>
    post.revisions[post.revisions.indexOf(revision) - 1]?.commit.date ?? Infinity;
  if (site.format.isOwn) {
    const lasting: Revision[] = [];
    for (const revision of open.filter(({ blob }) => lasts(past.factsOf(blob)))) {
      const given = await cascadedThen(site, revision, revision.commit.sha);
      const wasLive = (facts: Facts): boolean =>
        timingOf(facts, undefined, site.dates).from <= Math.min(site.catalog.now, replacedAt(revision));
      if (!given || (!given.draft && lasts(given) && wasLive(given))) lasting.push(revision);
    }
    return lasting;
  }
  const sources = await Promise.all(open.map((revision) => pastSource(site, post.source, revision)));
  const published = open.filter((_, index) => {
    const source = sources[index];
    return source?.document.draft === false && lasts(source.document, source.expires);
  });
  // A post's latest version has nothing to hide, unless its file has been edited since.
  const isAsOnDisk = ({ blob }: Revision): boolean => past.factsOf(blob).wording === wordingOf(post.source.document);
  if (post.revisions.length < 2 && published.every(isAsOnDisk)) return published;
  const ruleChangedAt = await ruleChangesOf(wholeOf(site));
  return published.filter(
    (revision) =>
      (revision === post.revisions[0] && isAsOnDisk(revision)) ||
      replacedAt(revision) > ruleChangedAt(revision.path.slice(root.length)),
  );
}

/**
 * The versions that readers could have seen at the time: no draft, and none that was replaced before its date came.
 * The facts of the post's blobs must have been learnt.
 */
export function onceLiveRevisions(site: Site, post: Post): Revision[] {
  const { record, format, config, dates, catalog } = site;
  if (!record) return [];
  return post.revisions.filter((revision, index) => {
    if (wasDraft(revision, post.file, record, format)) return false;
    const { fileDate } = nameFile(revision.path, "article", undefined, config);
    const { from } = timingOf(record.past.factsOf(revision.blob), fileDate, dates);
    return from <= Math.min(catalog.now, post.revisions[index - 1]?.commit.date ?? Infinity);
  });
}

/** Whether a rule outside a version hid it both when it was made and when it was replaced, so that its name is private. */
export async function wasHiddenThroughout(site: Site, post: Post, revision: Revision): Promise<boolean> {
  const [last] = post.revisions[post.revisions.indexOf(revision) - 1]?.commit.parents ?? [];
  const file = revision.path.slice(site.record?.root.length);
  const wasHiddenAt = async (sha: string): Promise<boolean> =>
    (await wasHeldAt(site, sha, file)) || (await cascadedThen(site, revision, sha))?.draft === true;
  if (!site.format.isOwn && (await pastSource(site, post.source, revision))?.document.draft) return true;
  return last !== undefined && (await wasHiddenAt(revision.commit.sha)) && wasHiddenAt(last);
}

/** A version read whole, for where its few cached facts do not tell its URL or whether it was public. */
export const pastDocument = async ({ record, format }: Site, { blob }: Revision): Promise<Document | undefined> =>
  record?.past.read(blob, format.culture);

/** A version at the path that it had then, by today's config. */
export async function pastSource(site: Site, { info }: Source, revision: Revision): Promise<Source | undefined> {
  const root = site.record?.root ?? "";
  const document = revision.path.startsWith(root) ? await pastDocument(site, revision) : undefined;
  return document && site.format.sourceAt(revision.path.slice(root.length), info, document);
}
