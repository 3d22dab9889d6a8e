import type { Post } from "../site/posts/post.js";
import type { HiddenFileUrl } from "../site/rendering/links.js";
import { renderDocument } from "../site/rendering/rendered-posts.js";
import type { Site } from "../site/site.js";
import { changesView } from "../views/changes-view.js";
import { htmlOf } from "../views/view.js";
import type { Answers } from "./browser/messages.js";
import { readVersion, textAt } from "./edits/restore.js";
import { openPost } from "./open-post.js";
import { previewPost, typedPost } from "./preview.js";

const comparedNote = "Compared with the version before: <del>removed</del> <ins>added</ins>";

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
  const note = before ? comparedNote : "This is the first version.";
  const changes = await changesView(site, { ...version, note }, [before, version], (one) =>
    renderDocument(site, one, hiddenFileUrl),
  );
  return { ...restored, html, changesHtml: htmlOf(site, changes), post: await openPost(site, post.file) };
}
