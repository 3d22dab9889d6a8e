import { decodeText } from "../content/encoding.js";
import { hasUrl } from "../files/layout.js";
import { momentInWords } from "../site/moments.js";
import { postInFile } from "../site/posts/catalog.js";
import type { Post } from "../site/posts/post.js";
import { showsHistory } from "../site/posts/public-revisions.js";
import { stateOf } from "../site/posts/visibility.js";
import type { HiddenFileUrl } from "../site/rendering/links.js";
import { renderDocument } from "../site/rendering/rendered-posts.js";
import type { Site } from "../site/site.js";
import { comparisonPage } from "../views/comparison-page.js";
import { htmlOf } from "../views/view.js";
import type { Answers, OpenPost } from "./browser/messages.js";
import { readPostFile } from "./edits/editable.js";
import { editorIdOf } from "./edits/identity.js";
import { audiencesOf, readVersion, textAt } from "./edits/restore.js";
import { previewPost } from "./preview.js";
import { typedPost } from "./typed-post.js";

/** A file that is gone opens empty, so that the browser can bring back unsaved text. */
export async function openPost(site: Site, file: string): Promise<OpenPost> {
  const bytes = await readPostFile(site, file);
  const post = postInFile(site, file);
  const audienceOf = post && (await audiencesOf(site, post));
  const state = post ? stateOf(post, site.catalog.now) : bytes ? "unreadable" : "missing";
  return {
    file,
    id: post ? editorIdOf(post) : "",
    branch: site.branch?.name ?? null,
    text: decodeText(bytes ?? Buffer.alloc(0), site.format.culture),
    title: post?.title ?? file,
    state,
    goesLive: post && state === "scheduled" ? momentInWords(post.liveAt, site.config) : null,
    dueIn: post && state === "scheduled" ? post.liveAt - Date.now() : null,
    url: post && site.catalog.shown.includes(post) && hasUrl(post.kind) ? site.urls.of(post.path) : null,
    hasHistory: site.repository !== undefined,
    showsHistory: post !== undefined && showsHistory(site, post),
    revisions: (post?.revisions ?? []).map(({ commit: { sha, date, author, subject } }) => ({
      sha,
      date,
      author,
      message: subject,
      audience: audienceOf?.(sha) ?? "draft",
    })),
  };
}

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
  const changes = await comparisonPage(site, { ...version, note }, [before, version], (one) =>
    renderDocument(site, one, hiddenFileUrl),
  );
  return { ...restored, html, changesHtml: await htmlOf({ site }, changes), post: await openPost(site, post.file) };
}
