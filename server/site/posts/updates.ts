// When a post last changed. Telling an edit from a reformat takes reading its past versions, so it is done on first need.
import { decodeText } from "../../content/encoding.js";
import type { History } from "../../git/history/history-reader.js";
import type { Site } from "../site.js";
import type { GitRecord } from "./git-record.js";
import type { Post } from "./post.js";

const ignoredByHistory = new WeakMap<History, Promise<ReadonlySet<string>>>();

/** The commits in `.git-blame-ignore-revs`, at the top of the repository or of the blog. */
function ignoredCommits({ history, past, root }: GitRecord): Promise<ReadonlySet<string>> {
  const read = async (): Promise<Set<string>> => {
    const blobs = [...new Set(["", root])].flatMap(
      (top) => history.versionOf(`${top}.git-blame-ignore-revs`)?.blob ?? [],
    );
    const texts = await Promise.all(blobs.map(async (blob) => decodeText((await past.bytes(blob)) ?? Buffer.alloc(0))));
    return new Set(
      texts
        .join("\n")
        .toLowerCase()
        .match(/(?<=^\s*)[\da-f]{40,64}\b/gm),
    );
  };
  const ignored = ignoredByHistory.get(history) ?? read();
  ignoredByHistory.set(history, ignored);
  ignored.catch(() => ignoredByHistory.delete(history));
  return ignored;
}

const isSettled = (post: Post): boolean => post.statedUpdate !== undefined || post.revisions.length < 2;

/** Gives the function that says when each of `posts` last changed: as stated, or with its last change of title or words. */
export async function updatesOf({ record }: Site, posts: readonly Post[]): Promise<(post: Post) => number> {
  const open = record ? posts.filter((post) => !isSettled(post)) : [];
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
