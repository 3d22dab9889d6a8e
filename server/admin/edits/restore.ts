import { decodeText } from "../../content/encoding.js";
import { lastPartOf } from "../../files/file-paths.js";
import type { Post } from "../../site/posts/post.js";
import { onceLiveRevisions, publicRevisions } from "../../site/posts/public-revisions.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import type { Version } from "../browser/messages.js";
import { EditError } from "../errors.js";
import { typedPost } from "../preview.js";
import { withDraftFlag } from "./draft-flag.js";
import { findPost } from "./editable.js";
import { type PostEdit, planSave } from "./text-edits.js";

/** Who could read each of a post's versions, by commit. */
export async function audiencesOf(site: Site, post: Post): Promise<(sha: string) => Version["audience"]> {
  await site.record?.past.learn(post.revisions.map(({ blob }) => blob));
  const [open, onceLive] = [await publicRevisions(site, post), onceLiveRevisions(site, post)].map(
    (revisions) => new Set(revisions.map(({ commit }) => commit.sha)),
  );
  return (sha) => (open?.has(sha) ? "public" : onceLive?.has(sha) ? "hidden" : "draft");
}

/** A version's text as restoring gives it. If that would show a post that is held back, it is marked as a draft. */
export async function readVersion(site: Site, file: string, sha: string): Promise<Version> {
  const post = findPost(site, file);
  const revision = post.revisions.find(({ commit }) => commit.sha === sha);
  const bytes = revision && (await site.record?.past.bytes(revision.blob));
  if (!bytes) throw new EditError("missing", "This post has no such revision; reload the page");
  const old = decodeText(bytes, site.layout.culture);
  const opened = withoutDraftFlag(site, old);
  const [now, then] = [post, await typedPost(site, file, opened)].map((one) => stateOf(one, site.catalog.now));
  const staysHidden = post.source.document.draft || (now !== "published" && now !== then);
  return {
    text: staysHidden ? withDraftFlag(old, true, site.engine?.blog.draftMark) : opened,
    audience: (await audiencesOf(site, post))(sha),
  };
}

/** A mark that cannot be taken away, such as a password, stays. */
function withoutDraftFlag({ engine }: Site, text: string): string {
  try {
    return withDraftFlag(text, false, engine?.blog.draftMark);
  } catch (error) {
    if (error instanceof EditError) return text;
    throw error;
  }
}

/** Commits a version's text. One that readers cannot see never goes live this way: its writer must read and save it. */
export async function planRestore(
  site: Site,
  { file, base, sha }: { file: string; base: string; sha: string },
): Promise<PostEdit> {
  const { text, audience } = await readVersion(site, file, sha);
  const state = stateOf(await typedPost(site, file, text), site.catalog.now);
  if (audience !== "public" && (isPublic(state) || state === "scheduled")) {
    throw new EditError(
      "taken",
      "Readers cannot see that version, so it is not published unread; open it from History, then save",
    );
  }
  return planSave(site, { file, base, text, message: `Restore ${lastPartOf(file)} as of ${sha.slice(0, 7)}` });
}
