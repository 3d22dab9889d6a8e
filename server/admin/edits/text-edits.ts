import { readDocument } from "../../content/document.js";
import { decodeText, withUnixLineEnds } from "../../content/encoding.js";
import { wordingOf } from "../../content/wording.js";
import { lastPartOf } from "../../files/file-paths.js";
import { isInDrafts } from "../../files/layout.js";
import { withTrailer } from "../../git/commit.js";
import { postInFile } from "../../site/posts/catalog.js";
import type { Post } from "../../site/posts/post.js";
import { showsHistory } from "../../site/posts/public-revisions.js";
import { isPublicOrScheduled, stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import type { Requests } from "../browser/requests.js";
import { EditError } from "../errors.js";
import { conflictMarker, mergePost } from "../merge/post.js";
import { withDraftFlag } from "../metadata/draft-flag.js";
import { draftMarkOf } from "../metadata/draft-mark.js";
import { withVisibilityOf } from "../metadata/same-visibility.js";
import { typedPost } from "../typed-post.js";
import {
  freeFileFor,
  nameAfterTitle,
  nameOfFile,
  publishedFileOf,
  takenAddress,
  wasEverPublic,
  withName,
} from "./destinations.js";
import { checkFree, checkNotIgnored, checkPostPath, checkSize, isThere, readBytes, readPostFile } from "./editable.js";
import { presentFileOf } from "./identity.js";
import { relocation } from "./move.js";
import { isHidden, keepingStep } from "./own-files.js";
import type { PostEdit } from "./post-edit.js";
import { datedNow } from "./publication-date.js";
import { inFormOf } from "./saved-form.js";
import { filesComingBack, trashOf } from "./trash.js";

const unreadWarning =
  "It is saved, but not published, because someone else has changed this draft. Their changes are in the text now; read it, and press Publish again.";

function checkText(text: string, base: string): void {
  checkSize(Buffer.byteLength(text));
  if (text.trim() === "") throw new EditError("invalid", "The text is empty; to remove the post, delete it");
  if (text.split("\n").includes(conflictMarker) && !base.includes(conflictMarker)) {
    throw new EditError(
      "invalid",
      `The text still has a "${conflictMarker}" line; keep what you want of each version and remove the markers`,
    );
  }
}

/** A correction that readers would never see is refused, so that its writer does not count on it. */
function checkCorrection(live: Site, post: Post | undefined, text: string): void {
  if (!post || isHidden(live, post) || !showsHistory(live, post))
    throw new EditError("invalid", "Only a public post that shows its history can have a correction; empty that box");
  if (wordingOf(readDocument(Buffer.from(text))) === wordingOf(post.source.document))
    throw new EditError("invalid", "A correction goes with a change to the words; make that change, or empty that box");
}

/** The file that a save goes to. A deleted post whose name another has taken comes back beside that one. */
async function targetOf(site: Site, request: Requests["save"], yours: string): Promise<string> {
  const { file, id, base } = request;
  if (base === null && !id) return file;
  const present = await presentFileOf(site, request);
  if (present) return present;
  if (base === null) return isThere(site, file) ? freeFileFor(site, file, nameOfFile(site, file)) : file;
  const conflict = { yours, theirs: null, passages: [], withYours: yours, withTheirs: "", marked: yours, between: [] };
  throw new EditError("taken", "This post was deleted since you opened it", { conflict });
}

async function merged(base: string, yours: string, theirs: string): Promise<string> {
  const conflict = { yours, theirs, ...(await mergePost({ base, yours, theirs })) };
  if (conflict.passages.length === 0) return conflict.withYours;
  throw new EditError("taken", "The same lines were changed since you opened this post", { conflict });
}

/** What a text started from. If an earlier save of it has landed though its reply was lost, that is the text of that save. */
async function startOf({ base, unanswered = [] }: Requests["save"], theirs: string): Promise<string> {
  const start = withUnixLineEnds(base ?? "");
  for (const yours of unanswered.toReversed()) {
    const { passages, withYours } = await mergePost({ base: start, yours, theirs });
    if (passages.length === 0 && withYours === theirs) return yours;
  }
  return start;
}

/** Where a post must lie once it has the text that it is saved with. */
async function placeFor(
  site: Site,
  live: Site,
  post: Post,
  text: string,
  isPublishing: boolean,
): Promise<{ to: string; wanted: string }> {
  const { lang } = readDocument(Buffer.from(text));
  const isTranslated = lang && lang !== readDocument(await readBytes(site, post.file)).lang;
  const placed = (isTranslated && site.format.editing?.inLanguage?.(post.file, lang)) || post.file;
  const file = isPublishing ? publishedFileOf(site, placed) : placed;
  const typed = await typedPost(site, file, text);
  const isDue = isPublicOrScheduled(stateOf(typed, site.catalog.now));
  const name = isDue ? await nameAfterTitle(site, live, post, typed.source.document) : undefined;
  return name
    ? { to: freeFileFor(site, file, name, post.file), wanted: withName(site, file, name) }
    : { to: file, wanted: file };
}

/**
 * `live` is the site that readers have, which is not `site` in a proposal. `amended` changes the text once it is merged,
 * so that neither a conflict nor a restored version can undo that change.
 */
export async function planSave(
  site: Site,
  request: Requests["save"],
  live: Site,
  amended = (text: string): string => text,
): Promise<PostEdit> {
  const { format } = site;
  const [yours, base] = [withUnixLineEnds(request.text), withUnixLineEnds(request.base ?? "")];
  checkPostPath(site, request.file);
  checkText(yours, base);
  const file = await targetOf(site, request, yours);
  const current = await readPostFile(site, file);
  if (!site.files.has(file)) await (current ? checkNotIgnored : checkFree)(site, file);
  const post = postInFile(site, file);

  const theirs = current && decodeText(current, format.culture);
  const isReplacing = request.restores && post && theirs !== base;
  const settled = isReplacing
    ? await withVisibilityOf(site, post, yours)
    : theirs === undefined
      ? yours
      : await merged(await startOf(request, theirs), yours, theirs);
  const unflagged = amended(settled);
  const flagged = (draft: boolean, text = unflagged): string => withDraftFlag(text, draft, draftMarkOf(site, file));
  // A request without an id comes from a program, which cannot be asked a question. If a program sends a whole new
  // post, that post's text decides who may read it.
  const isProgram = request.id === undefined;
  const wasHidden = post !== undefined && isHidden(site, post);
  const hasUnread =
    request.draft === false &&
    !isProgram &&
    wasHidden &&
    !site.branch &&
    flagged(false, settled) !== flagged(false, yours);
  const draft = hasUnread ? true : request.draft;
  const isFirstTime = draft === false && post && !site.branch && !(await wasEverPublic(live, post));
  const dated =
    isFirstTime && stateOf(post, site.catalog.now) === "draft" ? await datedNow(site, post, unflagged) : unflagged;
  const text = draft === undefined || (hasUnread && isInDrafts(file)) ? unflagged : flagged(draft, dated);
  const bytes = inFormOf(current, text, format.culture);
  checkSize(bytes.length);

  const { to, wanted } = post ? await placeFor(site, live, post, text, draft === false) : { to: file, wanted: file };
  const verb = draft === undefined || hasUnread ? "Edit" : draft ? "Unpublish" : "Publish";
  const isRepeat = text === theirs || Boolean(request.unanswered?.length);
  const isMade =
    isRepeat && post?.revisions[0]?.commit.corrections.includes(request.correction?.replace(/\s+/g, " ") ?? "");
  const correction = isMade ? undefined : request.correction;
  if (correction) checkCorrection(live, post, text);
  const message = request.message?.trim() || `${correction ? "Correct" : verb} ${lastPartOf(to)}`;
  const edit: Omit<PostEdit, "files"> = {
    file: to,
    message: correction ? withTrailer(message, `Correction: ${correction}`) : message,
    intent: {
      post: file,
      may: draft === false || (isProgram && !current) ? "publish" : undefined,
      withHistory: isProgram,
      isForHiddenPost: draft === undefined && (request.shownState === "draft" || request.shownState === "scheduled"),
    },
    doubt: post && !isProgram && !site.branch ? await takenAddress(site, post, wanted, text) : undefined,
    warning: hasUnread ? unreadWarning : undefined,
  };
  if (!post || to === file) {
    const earlier = request.restores && current ? [await keepingStep(site, file, [file])] : [];
    const [deleted] = request.base === null && !current ? trashOf(live).filter((one) => one.file === request.file) : [];
    const back = deleted && (await filesComingBack(site, deleted, file, text));
    return {
      ...edit,
      earlier,
      files: new Map([[file, back ? Buffer.from(back.text) : bytes], ...(back ? back.files : [])]),
    };
  }
  // A hidden post moves as a draft, so that readers get only the version that it ends with.
  const meanwhile = wasHidden ? flagged(true) : (theirs ?? text);
  return { ...edit, ...(await relocation(site, post, to, { meanwhile, final: text })) };
}
