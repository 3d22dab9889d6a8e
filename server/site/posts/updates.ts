// When a post last changed. Telling an edit from a reformat takes reading its past versions, so it is done on first need.

import { memo } from "../../base/memo.js";
import { present } from "../../base/present.js";
import { decodeText } from "../../content/encoding.js";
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

const isSettled = (post: Post): boolean => post.statedUpdate !== undefined || post.revisions.length < 2;

/** Gives the function that says when each of `posts` last changed: as stated, or with its last change of title or words. */
export async function updatesOf({ record }: Site, posts: readonly Post[]): Promise<(post: Post) => number> {
  const open = posts.filter((post) => !isSettled(post));
  if (!record || open.length === 0) return (post) => post.statedUpdate ?? post.lastEdit;
  const [ignored] = await Promise.all([
    ignoredCommits(record),
    record.past.learn(
      open.flatMap(({ revisions }) => revisions.flatMap(({ blob, parentBlobs }) => [blob, ...parentBlobs])),
    ),
  ]);
  const wording = (blob: string): number | undefined => record.past.factsOf(blob).wording;

  return (post) => {
    if (isSettled(post)) return post.statedUpdate ?? post.lastEdit;
    const edits = post.revisions.filter((revision) => {
      if (revision.parentBlobs.length === 0) return true;
      if (!revision.changedText) return false;
      // Publishing is a change to readers, though it may only take a draft's mark away.
      if (revision === post.firstPublic) return true;
      const words = wording(revision.blob);
      const isReformat = words !== undefined && revision.parentBlobs.some((blob) => wording(blob) === words);
      return !isReformat && !ignored.has(revision.commit.sha);
    });
    return edits.reduce((last, { commit }) => Math.max(last, commit.date), 0);
  };
}

/** The same for feeds and sitemaps, where it is never before the post's date. */
export async function lastChangesOf(site: Site, posts: readonly Post[]): Promise<(post: Post) => number> {
  const updated = await updatesOf(site, posts);
  return (post) => Math.max(post.date, updated(post));
}
