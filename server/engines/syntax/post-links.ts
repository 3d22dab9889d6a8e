import { encodePath } from "../../files/url-spelling.js";
import type { PostInfo } from "../post-info.js";

/**
 * The address for a link to a post that was looked for under `wanted`. If none was found, it is that of a missing
 * markdown file: such a link keeps only its text, and `check` reports it.
 */
export const addressOfPost = (post: PostInfo | undefined, wanted: string): string =>
  addressOfPath(post ? post.path : `/${wanted.replace(/^\/+|(\.md|\/)$/g, "")}.md`);

export const addressOfPath = (path: string): string => encodePath(path).replaceAll("(", "%28").replaceAll(")", "%29");
