import { readDocument } from "../content/document.js";
import type { FileInfo } from "../files/tree.js";
import { withCascade } from "../site/posts/cascade.js";
import { describePosts } from "../site/posts/describe-changed.js";
import type { Post } from "../site/posts/post.js";
import type { Source } from "../site/posts/sources.js";
import { type PostState, stateOf } from "../site/posts/visibility.js";
import type { Site } from "../site/site.js";
import { checkPostPath, checkSize } from "./edits/editable.js";

export const infoOfUnsaved = (bytes: Buffer): FileInfo => ({
  size: bytes.length,
  modified: Date.now(),
  changed: 0,
  inode: 0,
});

/** What `text` would be in `file`, with the defaults of its folder and engine. Undefined if its engine makes no page of it. */
export function typedSource(site: Site, file: string, text: string): Source | undefined {
  const bytes = Buffer.from(text);
  const source = site.format.sourceAt(file, infoOfUnsaved(bytes), readDocument(bytes));
  return source && withCascade(site, source);
}

/** The post that `text` would make of `file`. */
export async function typedPost(site: Site, file: string, text: string): Promise<Post> {
  checkPostPath(site, file);
  const bytes = Buffer.from(text);
  checkSize(bytes.length);
  // A text that its engine would not publish is previewed as a draft.
  const source = typedSource(site, file, text) ?? {
    file,
    kind: "article",
    info: infoOfUnsaved(bytes),
    document: { ...readDocument(bytes), draft: true },
  };
  const [post] = await describePosts([source], site.record, site);
  if (!post) throw new Error("a source gave no post");
  return post;
}

/** The state that `text` would give the post in `file`. */
export const typedState = async (site: Site, file: string, text: string): Promise<PostState> =>
  stateOf(await typedPost(site, file, text), site.catalog.now);
