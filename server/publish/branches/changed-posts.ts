import { memo } from "../../base/memo.js";
import type { Post } from "../../site/posts/post.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import type { BranchSite } from "./branch-site.js";

export interface ChangedPost {
  readonly change: "new" | "changed" | "moved" | "removed";
  /** As the branch has it, or as readers have it if it is removed. */
  readonly post: Post;
  /** As readers have it now. A draft's earlier text is not the branch's to show. */
  readonly live: Post | undefined;
}

/** The posts that a branch changes, as far as its preview may show them. */
export const changedPostsOf = memo(({ site, live, changed }: BranchSite): ChangedPost[] => {
  const files = new Set(changed);
  const before = live.catalog.shown.filter((post) => files.has(post.file) && isPublic(stateOf(post, live.catalog.now)));
  const byOrigin = new Map(before.map((post) => [post.origin, post]));
  const byFile = new Map(before.map((post) => [post.file, post]));
  const gone = new Set(before);
  const kept = site.catalog.shown
    .filter((post) => files.has(post.file))
    .map((post): ChangedPost => {
      const old = byOrigin.get(post.origin) ?? byFile.get(post.file);
      if (old) gone.delete(old);
      return { change: !old ? "new" : old.path === post.path ? "changed" : "moved", post, live: old };
    });
  return [...kept, ...[...gone].map((post): ChangedPost => ({ change: "removed", post, live: post }))];
});

/** The changed files that `changedPostsOf` leaves out, such as pictures, the config, and a draft that is removed. */
export function otherChangesOf(branch: BranchSite): string[] {
  const listed = new Set(changedPostsOf(branch).flatMap(({ post, live }) => [post.file, live?.file]));
  return branch.changed.filter((file) => !listed.has(file));
}

export const changesPath = "/_donabe/changes";

/** Where a branch's site shows a post's word diff against the live one. */
export const changesUrl = ({ urls }: Site, { file }: Post): string =>
  `${urls.of(changesPath)}?${new URLSearchParams({ file })}`;
