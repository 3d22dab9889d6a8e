import { readDocument } from "../content/document.js";
import { withCascade } from "../site/posts/cascade.js";
import { describePosts } from "../site/posts/describe-changed.js";
import type { Post } from "../site/posts/post.js";
import type { Site } from "../site/site.js";
import { checkPostPath, checkSize } from "./edits/editable.js";

/** The post that `text` would make of `file`. */
export async function typedPost(site: Site, file: string, text: string): Promise<Post> {
  checkPostPath(site, file);
  const bytes = Buffer.from(text);
  checkSize(bytes.length);
  const info = { size: bytes.length, modified: Date.now(), changed: 0, inode: 0 };
  const document = readDocument(bytes);
  // A text that its engine would not publish is previewed as a draft.
  const source = site.format.sourceAt(file, info, document) ?? {
    file,
    kind: "article",
    info,
    document: { ...document, draft: true },
  };
  const [post] = await describePosts([withCascade(site, source)], site.record, site);
  if (!post) throw new Error("a source gave no post");
  return post;
}
