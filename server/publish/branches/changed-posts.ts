import { memo } from "../../base/memo.js";
import { pairPosts } from "../../site/changes/post-pairs.js";
import type { Post } from "../../site/posts/post.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import type { BranchSite } from "./branch-site.js";

export interface ChangedPost {
  readonly change: "new" | "changed" | "moved" | "unpublished" | "removed";
  /** The post as the branch has it, or as readers have it if the branch removes it. */
  readonly post: Post;
  /** The post as readers have it now. It is undefined for a draft, whose earlier text a preview must not show. */
  readonly live: Post | undefined;
}

/** The posts that a branch changes, as far as its preview may show them. */
export const changedPostsOf = memo(({ site, live, changed }: BranchSite): ChangedPost[] => {
  const files = new Set(changed);
  const isOpen = (post: Post | undefined): post is Post =>
    post !== undefined && isPublic(stateOf(post, site.catalog.now));
  const shown = new Set(site.catalog.shown);
  return pairPosts(live, site).flatMap(({ before, after }): ChangedPost | [] => {
    if (![before, after].some((post) => post && files.has(post.file))) return [];
    const old = isOpen(before) ? before : undefined;
    if (!after || !shown.has(after)) return old ? { change: "removed", post: old, live: old } : [];
    const change = !old ? "new" : !isOpen(after) ? "unpublished" : old.path === after.path ? "changed" : "moved";
    return { change, post: after, live: old };
  });
});

/** The changed files that `changedPostsOf` leaves out, such as pictures, the config, and a draft that is removed. */
export function otherChangesOf(branch: BranchSite): string[] {
  const listed = new Set(changedPostsOf(branch).flatMap(({ post, live }) => [post.file, live?.file]));
  return branch.changed.filter((file) => !listed.has(file));
}

export const changesPath = "/_donabe/changes";

/** Where a branch's site shows a post's word diff against the live one. */
export const changesUrl = ({ urls }: Pick<Site, "urls">, { file }: Post): string =>
  `${urls.of(changesPath)}?${new URLSearchParams({ file })}`;
