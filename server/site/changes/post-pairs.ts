import { formerFilesOf } from "../posts/former-places.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";

/** One post in two sites. */
export interface PostPair {
  readonly before: Post | undefined;
  readonly after: Post | undefined;
}

/** From a file's old path to its new one, for a move that no commit records. */
export type Moves = ReadonlyMap<string, string>;

/** Every post that may differ between two sites, with what it was or becomes. */
export function pairPosts(before: Site, after: Site, moves: Moves = new Map()): PostPair[] {
  const gone = new Set(before.catalog.everything);
  // Loading keeps the object of a post that has not changed.
  const changed = after.catalog.everything.filter((post) => !gone.delete(post));
  const earlier = new Map<Post, Post>();
  const pairBy = (
    oldKey: (post: Post) => string,
    newKeys = (post: Post): string[] => [oldKey(post)],
    fits = (_old: Post, _post: Post): boolean => true,
  ): void => {
    const byKey = new Map([...gone].map((post) => [oldKey(post), post]));
    for (const post of changed.filter((post) => !earlier.has(post))) {
      const old = newKeys(post)
        .map((key) => byKey.get(key))
        .find((old) => old && gone.has(old) && fits(old, post));
      if (old && gone.delete(old)) earlier.set(post, old);
    }
  };
  pairBy((post) => `${post.origin} ${post.file}`);
  pairBy((post) => post.origin);
  // The first commit of a post changes its origin, and so does a rewritten history. Two committed posts that share only
  // a path are two posts.
  pairBy(
    (post) => moves.get(post.file) ?? post.file,
    (post) => [post.file],
    (old, post) =>
      !old.revisions[0] ||
      !post.revisions[0] ||
      post.revisions.some(({ blob }) => old.revisions.some((one) => one.blob === blob)),
  );
  pairBy(
    (post) => (post.revisions.length === 0 ? post.file : ""),
    (post) => formerFilesOf(after, post),
  );
  return [
    ...changed.map((post) => ({ before: earlier.get(post), after: post })),
    ...[...gone].map((post) => ({ before: post, after: undefined })),
  ];
}
