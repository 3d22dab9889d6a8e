import { setTimeout as sleep } from "node:timers/promises";
import { DateTime } from "luxon";
import { readDocument } from "../../content/document.js";
import { decodeText } from "../../content/encoding.js";
import { canonicalKey } from "../../content/metadata/values.js";
import { lastPartOf } from "../../files/file-paths.js";
import { movedWith } from "../../site/posts/former-places.js";
import type { Post } from "../../site/posts/post.js";
import { onceLiveRevisions, publicRevisions } from "../../site/posts/public-revisions.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import type { Version } from "../browser/messages.js";
import { EditError } from "../errors.js";
import { withDraftFlag } from "../metadata/draft-flag.js";
import { withValue } from "../metadata/with-value.js";
import { Timestamp } from "../metadata/written-value.js";
import { momentInWords } from "../moments.js";
import { typedPost } from "../preview.js";
import { findPost } from "./editable.js";
import { withLinksMoved } from "./relative-links.js";
import { type PostEdit, planSave, type SaveRequest } from "./text-edits.js";

/** Who could read each of a post's versions, by commit. */
export async function audiencesOf(site: Site, post: Post): Promise<(sha: string) => Version["audience"]> {
  await site.record?.past.learn(post.revisions.map(({ blob }) => blob));
  const [open, onceLive] = [await publicRevisions(site, post), onceLiveRevisions(site, post)].map(
    (revisions) => new Set(revisions.map(({ commit }) => commit.sha)),
  );
  return (sha) => (open?.has(sha) ? "public" : onceLive?.has(sha) ? "hidden" : "draft");
}

/** A version's text, with its relative links as they must be where the post is now. */
export async function textAt(site: Site, post: Post, sha: string): Promise<string> {
  const revision = post.revisions.find(({ commit }) => commit.sha === sha);
  const bytes = revision && (await site.record?.past.bytes(revision.blob));
  if (!revision || !bytes) throw new EditError("missing", "This post has no such revision; reload the page");
  const from = revision.path.slice(site.record?.root.length);
  const placeOf = (meant: string): string | undefined =>
    movedWith(site, post, meant).find((path) => site.files.has(path));
  return withLinksMoved(site, decodeText(bytes, site.layout.culture), { from, to: post.file }, placeOf);
}

/** A version's text as restoring gives it. If that would show a post that is held back, it is marked as a draft. */
export async function readVersion(site: Site, file: string, sha: string): Promise<Pick<Version, "text" | "audience">> {
  const post = findPost(site, file);
  const old = await textAt(site, post, sha);
  const opened = withHistoryOf(post, withoutDraftFlag(site, old));
  const [now, then] = [post, await typedPost(site, file, opened)].map((one) => stateOf(one, site.catalog.now));
  const staysHidden = post.source.document.draft || (now !== "published" && now !== then);
  return {
    text: staysHidden ? withDraftFlag(withHistoryOf(post, old), true, site.engine?.blog.draftMark) : opened,
    audience: (await audiencesOf(site, post))(sha),
  };
}

/** An old text must not bring back the versions that the post has hidden since. */
function withHistoryOf({ source }: Post, text: string): string {
  const { history, entries } = source.document;
  const entry = entries.findLast(({ key }) => canonicalKey(key) === "history");
  const own = readDocument(Buffer.from(text));
  if (!history || !entry || own.history?.text === history.text) return text;
  return withValue(
    text,
    [own.entries.find(({ key }) => canonicalKey(key) === "history")?.key ?? "history"],
    entry.value,
  );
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
  const date = findPost(site, file).revisions.find(({ commit }) => commit.sha === sha)?.commit.date ?? 0;
  return planSave(site, {
    file,
    base,
    text,
    message: `Restore ${lastPartOf(file)} as of ${momentInWords(date, site.config)}`,
  });
}

/** Gives the post a `history` that starts with this save. */
export async function planHideHistory(site: Site, request: SaveRequest): Promise<PostEdit> {
  // Git's dates are whole seconds, so only the next one tells this save from all before it.
  const from = DateTime.now().setZone(site.config.timezone).startOf("second").plus({ seconds: 1 });
  const key = readDocument(Buffer.from(request.text)).entries.find(
    (entry) => canonicalKey(entry.key) === "history",
  )?.key;
  const text = withValue(
    request.text,
    [key ?? "history"],
    new Timestamp(from.toISO({ suppressMilliseconds: true }) ?? ""),
  );
  await sleep(from.toMillis() - Date.now() + 20);
  return planSave(site, { ...request, text, message: `Edit ${lastPartOf(request.file)}` });
}
