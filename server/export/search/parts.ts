import type { Post } from "../../site/posts/post.js";
import { hexHash } from "../content-hash.js";

/** Posts that share one index. A browser asks each part, so an edit costs only the making of its own. */
interface SearchPart {
  /** A name that can be used for a folder. It stays the same while the part starts at the same post. */
  readonly name: string;
  readonly posts: readonly Post[];
}

/** Smaller parts are made again sooner, but a search asks for a file from each. */
const postsInPart = 500;

/**
 * Cuts a list, oldest first, into runs. A cut is made at the post with the lowest hash near the middle, and not at a
 * count, so adding or removing a post seldom moves one.
 */
export function cutIntoParts(posts: readonly Post[], limit = postsInPart): SearchPart[] {
  const hashes = posts.map(({ path }) => hexHash(path));
  const partsOf = (start: number, end: number): SearchPart[] => {
    if (end - start <= limit) return [{ name: hashes[start]?.slice(0, 12) ?? "", posts: posts.slice(start, end) }];
    const margin = Math.ceil((end - start) / 3);
    const middle = hashes.slice(start + margin, end - margin + 1);
    const cut = start + margin + middle.indexOf(middle.toSorted()[0] ?? "");
    return [...partsOf(start, cut), ...partsOf(cut, end)];
  };
  return posts.length > 0 ? partsOf(0, posts.length) : [];
}
