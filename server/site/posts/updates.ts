// When a post last changed. Telling an edit from a reformat takes reading its past versions, so it is done on first need.

import { memo } from "../../base/memo.js";
import { present } from "../../base/present.js";
import { decodeText } from "../../content/encoding.js";
import { wordingAnywhere } from "../../content/wording.js";
import type { Revision } from "../../git/history/file-revisions.js";
import type { Site } from "../site.js";
import type { GitRecord } from "./past-versions.js";
import type { Post } from "./post.js";

/** The commits in `.git-blame-ignore-revs`, at the top of the repository or of the blog. */
const ignoredCommits = memo(async ({ history, past, root }: GitRecord): Promise<ReadonlySet<string>> => {
  const files = [...new Set(["", root])].map((top) => `${top}.git-blame-ignore-revs`);
  const blobs = files.flatMap((file) => history.versionOf(file)?.blob ?? []);
  const contents = present(await Promise.all(blobs.map((blob) => past.blobs.read(blob))));
  const list = contents.map((bytes) => decodeText(bytes).toLowerCase()).join("\n");
  return new Set(list.match(/(?<=^\s*)[\da-f]{40,64}\b/gm));
});

/** Whether a commit moved a post, and changed no more than the folders in its relative addresses. */
async function isMoveAlone({ past }: GitRecord, post: Post, revision: Revision): Promise<boolean> {
  const before = post.revisions.find(({ blob }) => revision.parentBlobs.includes(blob));
  if (!before || before.path === revision.path) return false;
  const [old, moved] = [await past.read(before.blob), await past.read(revision.blob)];
  return old !== undefined && moved !== undefined && wordingAnywhere(old) === wordingAnywhere(moved);
}

const movesAlone = new WeakMap<Revision, boolean>();

/** Gives the function that says which revisions of one of `posts` changed its title or its words. */
async function editsOf(record: GitRecord, posts: readonly Post[]): Promise<(post: Post) => Revision[]> {
  const [ignored] = await Promise.all([
    ignoredCommits(record),
    record.past.learn(
      posts.flatMap(({ revisions }) => revisions.flatMap(({ blob, parentBlobs }) => [blob, ...parentBlobs])),
    ),
  ]);
  for (const post of posts.filter(({ revisions }) => revisions.some(({ path }) => path !== revisions[0]?.path))) {
    for (const revision of post.revisions.filter((one) => one.changedText && !movesAlone.has(one)))
      movesAlone.set(revision, await isMoveAlone(record, post, revision));
  }
  const wording = (blob: string): number | undefined => record.past.factsOf(blob).wording;

  return (post) =>
    post.revisions.filter((revision) => {
      if (revision.parentBlobs.length === 0) return true;
      if (!revision.changedText) return false;
      // Publishing is a change to readers, though it may only take a draft's mark away.
      if (revision === post.firstPublic) return true;
      const words = wording(revision.blob);
      const isReformat = words !== undefined && revision.parentBlobs.some((blob) => wording(blob) === words);
      return !isReformat && !movesAlone.get(revision) && !ignored.has(revision.commit.sha);
    });
}

const isSettled = (post: Post): boolean => post.statedUpdate !== undefined || post.revisions.length < 2;

/** Gives the function that says when each of `posts` last changed: as stated, or with its last change of title or words. */
export async function updatesOf({ record }: Site, posts: readonly Post[]): Promise<(post: Post) => number> {
  const open = posts.filter((post) => !isSettled(post));
  const edits = record && open.length > 0 ? await editsOf(record, open) : undefined;
  return (post) =>
    !edits || isSettled(post)
      ? (post.statedUpdate ?? post.lastEdit)
      : edits(post).reduce((last, { commit }) => Math.max(last, commit.date), 0);
}

/** A public version whose words are new, and the public one before it, if readers may open one. */
export interface PublicEdit {
  readonly revision: Revision;
  readonly from: Revision | undefined;
}

/** Newest first, and without the version that was first published. `open` are the post's `publicRevisions`. */
export async function publicEdits({ record }: Site, post: Post, open: readonly Revision[]): Promise<PublicEdit[]> {
  if (!record || open.length === 0 || post.revisions.length < 2) return [];
  const edits = new Set((await editsOf(record, [post]))(post));
  const wording = ({ blob }: Revision): number | undefined => record.past.factsOf(blob).wording;
  const places = new Map(post.revisions.map((revision, place) => [revision, place]));
  return open.flatMap((revision, index) => {
    const from = open[index + 1];
    // The words may have changed while the post was a draft again.
    const since = from ? post.revisions.slice(places.get(revision), places.get(from)) : [revision];
    const isNew = from ? wording(from) !== wording(revision) : revision !== post.firstPublic;
    return isNew && since.some((one) => edits.has(one)) ? { revision, from } : [];
  });
}

/** Like `updatesOf`, but for feeds and sitemaps, where the last change is never before the post's date. */
export async function lastChangesOf(site: Site, posts: readonly Post[]): Promise<(post: Post) => number> {
  const updated = await updatesOf(site, posts);
  return (post) => Math.max(post.date, updated(post));
}
