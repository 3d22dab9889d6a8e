import { setTimeout as sleep } from "node:timers/promises";
import { DateTime } from "luxon";
import { decodeText } from "../../content/encoding.js";
import { lastPartOf } from "../../files/file-paths.js";
import { momentInWords } from "../../site/moments.js";
import { movedWith } from "../../site/posts/former-places.js";
import type { Post } from "../../site/posts/post.js";
import { onceLiveRevisions, publicRevisions } from "../../site/posts/public-revisions.js";
import { isPublicOrScheduled } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import type { PastVersionText } from "../browser/messages.js";
import type { Requests } from "../browser/requests.js";
import { EditError } from "../errors.js";
import { withVisibilityOf } from "../metadata/same-visibility.js";
import { withKey } from "../metadata/with-value.js";
import { Timestamp } from "../metadata/written-value.js";
import { typedState } from "../typed-post.js";
import { readBytes } from "./editable.js";
import { postOf } from "./identity.js";
import type { PostEdit } from "./post-edit.js";
import { withLinksMoved } from "./relative-links.js";
import { planSave } from "./text-edits.js";

/** Who could read each of a post's versions, by commit. */
export async function audiencesOf(site: Site, post: Post): Promise<(sha: string) => PastVersionText["audience"]> {
  await site.record?.past.learn(post.revisions.map(({ blob }) => blob));
  const [open, onceLive] = [await publicRevisions(site, post), onceLiveRevisions(site, post)].map(
    (revisions) => new Set(revisions.map(({ commit }) => commit.sha)),
  );
  return (sha) => (open?.has(sha) ? "public" : onceLive?.has(sha) ? "hidden" : "draft");
}

/** A version's text, with its relative links as they must be where the post is now. */
export async function textAt(site: Site, post: Post, sha: string): Promise<string> {
  const revision = post.revisions.find(({ commit }) => commit.sha === sha);
  const bytes = revision && (await site.record?.past.blobs.read(revision.blob));
  if (!revision || !bytes) throw new EditError("missing", "This post has no such revision; reload the page");
  const from = revision.path.slice(site.record?.root.length);
  const placeOf = (meant: string): string | undefined =>
    movedWith(site, post, meant).find((path) => site.files.has(path));
  return withLinksMoved(site, decodeText(bytes, site.format.culture), { from, to: post.file }, placeOf);
}

/** A version's text as restoring gives it: with the visibility that the post has now. */
export async function readVersion(site: Site, post: Post, sha: string): Promise<PastVersionText> {
  const text = await withVisibilityOf(site, post, await textAt(site, post, sha));
  return { text, audience: (await audiencesOf(site, post))(sha) };
}

/** Commits a version's text. One that readers cannot see never goes live this way: its writer must read and save it. */
export async function planRestore(site: Site, request: Requests["restore"], live: Site): Promise<PostEdit> {
  const post = await postOf(site, request);
  const [{ file }, { base, sha }] = [post, request];
  const { text, audience } = await readVersion(site, post, sha);
  const state = await typedState(site, file, text);
  if (audience !== "public" && isPublicOrScheduled(state)) {
    throw new EditError(
      "taken",
      "Readers cannot see that version, so it is not published unread; open it from History, then save",
    );
  }
  const date = post.revisions.find(({ commit }) => commit.sha === sha)?.commit.date ?? 0;
  const message = `Restore ${lastPartOf(file)} as of ${momentInWords(date, site.config)}`;
  return planSave(site, { file, base, text, message, restores: true }, live);
}

/** Gives the post a `history` that starts with this save. */
export async function planHideHistory(site: Site, request: Requests["hide-history"], live: Site): Promise<PostEdit> {
  const post = await postOf(site, request);
  // If readers can open no version but the present one, a save of the same text has nothing to hide.
  const isDone = post.historyFrom > 0 && (await publicRevisions(site, post)).length < 2;
  const again = isDone ? await planSave(site, request, live) : undefined;
  if (again && (await readBytes(site, post.file)).equals(Buffer.from(String(again.files.get(post.file))))) return again;
  // Git's dates are whole seconds, so only the next one tells this save from all before it.
  const from = DateTime.now().setZone(site.config.timezone).startOf("second").plus({ seconds: 1 });
  const start = new Timestamp(from.toISO({ suppressMilliseconds: true }) ?? "");
  const withHistory = (text: string): string => withKey(text, "history", start);
  await sleep(from.toMillis() - Date.now() + 20);
  return planSave(site, { ...request, message: `Edit ${lastPartOf(request.file)}` }, live, withHistory);
}
