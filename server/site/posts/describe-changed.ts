import { present } from "../../base/present.js";
import { forEachInSlices } from "../../base/time-slices.js";
import type { Config } from "../../content/config.js";
import { type DateOrder, type DateSettings, provenOrder } from "../../content/dates.js";
import { type Revision, revisionsOf } from "../../git/history/file-revisions.js";
import { isComeback } from "../../git/history/likeness.js";
import type { Version } from "../../git/history/version-graph.js";
import type { HeldRenames } from "./held-renames.js";
import { heldAsRenamed, withHoldBack } from "./hold-back.js";
import type { GitRecord, PastVersions } from "./past-versions.js";
import { describePost, type Post, type PostRules } from "./post.js";
import type { Source, Sources } from "./sources.js";
import { wasDraft } from "./visibility.js";

/** Each source's post, with all else that it was made from. */
const described = new WeakMap<Source, { readonly post: Post; readonly basis: readonly unknown[] }>();

export function dateSettings(config: Config, sources: Sources): DateSettings {
  const proven = new Set<DateOrder | undefined>();
  if (!config.dateOrder) {
    for (const { document } of sources.values()) for (const { text } of document.dates) proven.add(provenOrder(text));
    proven.delete(undefined);
  }
  const dateOrder = config.dateOrder ?? (proven.size === 1 ? [...proven][0] : undefined);
  return { timezone: config.timezone, culture: config.culture, dateOrder };
}

/** A post whose source, history and settings are unchanged is the same object as last time. */
export async function describePosts(
  sources: Iterable<Source>,
  record: GitRecord | undefined,
  rules: PostRules,
  renames?: HeldRenames,
): Promise<Post[]> {
  const { config, format, dates } = rules;
  const proposals = record?.history.proposals;
  const basisOf = (version: Version | undefined): unknown[] => {
    const merge = version && proposals?.get(version.node.commit.sha);
    return [config, dates.dateOrder, version, merge, renames?.key];
  };
  const posts: Post[] = [];
  const changed: { source: Source; version: Version | undefined; revisions: Revision[] }[] = [];
  await forEachInSlices(sources, (source) => {
    const version = record?.history.versionOf(record.root + (source.info.linkedTo ?? source.file));
    const known = described.get(source);
    if (known && basisOf(version).every((part, at) => part === known.basis[at])) posts.push(known.post);
    else changed.push({ source, version, revisions: version ? revisionsOf(version, proposals) : [] });
  });

  for (const one of changed) {
    if (!record || one.version?.blob !== null) continue;
    if (!(await bringsBack(one.source, one.version, record.past))) one.revisions = [];
  }

  const renamed = new Map<Source, string | undefined>();
  await forEachInSlices(renames ? changed : [], async ({ source, revisions }) =>
    renamed.set(source, await renames?.entryOf(source, revisions)),
  );

  const isPublic = ({ file }: Source, revision: Revision | undefined): boolean =>
    Boolean(record && revision && !wasDraft(revision, file, record, format));
  // Most posts were public from their first commit, so their later versions need not be read.
  await record?.past.learn(present(changed.map(({ revisions }) => revisions.at(-1)?.blob)));
  const onceDrafts = changed.filter(({ source, revisions }) => !isPublic(source, revisions.at(-1)));
  await record?.past.learnVersionsOf(onceDrafts);

  await forEachInSlices(changed, ({ source, version, revisions }) => {
    const firstPublic = revisions.findLast((revision) => isPublic(source, revision));
    const entry = renamed.get(source);
    const document = entry
      ? heldAsRenamed(source.document, entry)
      : withHoldBack(config, source.file, source.document, revisions, record?.root);
    const held = document === source.document ? source : { ...source, document };
    const post = describePost(held, { revisions, firstPublic }, rules);
    described.set(source, { post, basis: basisOf(version) });
    posts.push(post);
  });
  return posts;
}

/** Whether a file that is not committed yet is the post that was deleted at its path, and so may show its history. */
async function bringsBack({ document }: Source, deletion: Version, past: PastVersions): Promise<boolean> {
  const deleted = await Promise.all(deletion.parents.flatMap(({ blob }) => (blob ? past.read(blob) : [])));
  return present(deleted).some(({ bodyBytes }) => isComeback(bodyBytes, document.bodyBytes));
}
