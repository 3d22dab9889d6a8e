import { decodeText } from "../content/encoding.js";
import { hasUrl } from "../files/layout.js";
import { momentInWords } from "../site/moments.js";
import { postInFile } from "../site/posts/catalog.js";
import { showsHistory } from "../site/posts/public-revisions.js";
import { stateOf } from "../site/posts/visibility.js";
import type { Site } from "../site/site.js";
import type { OpenPost } from "./browser/messages.js";
import { readPostFile } from "./edits/editable.js";
import { editorIdOf } from "./edits/identity.js";
import { audiencesOf } from "./edits/restore.js";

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
