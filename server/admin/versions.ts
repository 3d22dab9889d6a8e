import type { Post } from "../site/posts/post.js";
import type { HiddenFileUrl } from "../site/rendering/links.js";
import type { Site } from "../site/site.js";
import type { Answers } from "./browser/messages.js";
import { readVersion, textAt } from "./edits/restore.js";
import { openPost } from "./open-post.js";
import { previewChanges, previewPost, typedPost } from "./preview.js";

/** Any version of a post, drafts too: to read, to compare with the one before, and to restore. */
export async function openVersion(
  site: Site,
  post: Post,
  sha: string,
  hiddenFileUrl: HiddenFileUrl,
): Promise<Answers["version"]> {
  const restored = await readVersion(site, post, sha);
  const earlier = post.revisions[post.revisions.findIndex(({ commit }) => commit.sha === sha) + 1];
  const postAt = async (sha: string) => typedPost(site, post.file, await textAt(site, post, sha));
  const [before, version] = [earlier && (await postAt(earlier.commit.sha)), await postAt(sha)];
  const { html } = await previewPost(site, version, hiddenFileUrl);
  const changesHtml = await previewChanges(site, before, version, hiddenFileUrl);
  return { ...restored, html, changesHtml, post: await openPost(site, post.file) };
}
