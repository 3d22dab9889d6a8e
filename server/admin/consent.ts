// Each of the editor's actions says what it may change for readers. If it would change more, the writer is asked.

import { counted } from "../content/problem-report.js";
import { below } from "../files/file-paths.js";
import type { Consent, Rehearsal } from "../publish/rehearsal.js";
import { isServable } from "../site/addresses/served-files.js";
import { digestOfChanges, hintsFor, statementsOf } from "../site/changes/statements.js";
import type { PostChange, ReaderChanges } from "../site/changes/types.js";
import { postInFile } from "../site/posts/catalog.js";
import { foldersOfPost } from "../site/posts/own-folders.js";
import type { Post } from "../site/posts/post.js";
import { filesUsedBy } from "../site/posts/used-files.js";
import { isPublic } from "../site/posts/visibility.js";
import type { Site } from "../site/site.js";
import { isHidden } from "./edits/own-files.js";
import type { PostEdit } from "./edits/post-edit.js";
import { EditError } from "./errors.js";

function isOwn({ before, after }: PostChange, { intent, moves }: PostEdit): boolean {
  return (
    intent.post !== undefined &&
    (before?.file ?? after?.file) === intent.post &&
    (!after || after.file === (moves?.get(intent.post) ?? intent.post))
  );
}

function isIntended(change: PostChange, edit: PostEdit): boolean {
  const { action, before, after, earlierVersions } = change;
  const { may, withHistory, isForHiddenPost } = edit.intent;
  const bringsHistory = withHistory && may === "publish" && action !== "updated" && isOwn(change, edit);
  if (!bringsHistory && earlierVersions.some(({ hasOtherWords }) => hasOtherWords)) return false;
  if (action === "withheld" || (action === "scheduled" && before?.state === "scheduled")) return true;
  const mayFollow = may === "configure" || edit.referrers?.includes(after?.file ?? "") === true;
  if (!isOwn(change, edit)) return action === "updated" && mayFollow && before?.url === after?.url;
  if (action === "deleted") return may === "delete";
  // A writer who marks their own post as a draft has said what they want, and it publishes nothing.
  if (action === "withdrawn") return after !== null;
  return ((action === "updated" || action === "unlisted") && !isForHiddenPost) || may === "publish";
}

/** The files that a post uses, or that lie in its folders. */
async function filesOf(site: Site, post: Post | undefined, withFolders: boolean): Promise<(file: string) => boolean> {
  const used = new Set(post && (await filesUsedBy(site, post)).values());
  const folders = post && withFolders ? foldersOfPost(site.format, post) : [];
  return (file) => used.has(file) || folders.some((folder) => below(folder, file));
}

async function unintended({ before, after, written, changes }: Rehearsal, edit: PostEdit): Promise<ReaderChanges> {
  const { intent, moves = new Map<string, string>() } = edit;
  const old = postInFile(before, intent.post);
  const post = postInFile(after, moves.get(intent.post ?? "") ?? intent.post);
  const shown = post && !isHidden(after, post) ? post : undefined;

  const isUsed = await filesOf(after, changes.publishedFiles.length > 0 ? shown : undefined, false);
  const origins = new Map([...moves].map(([from, to]) => [to, from]));
  const isMeant = (file: string): boolean => {
    const origin = origins.get(file);
    if (origin) return isUsed(file) || isServable(before, origin);
    return isUsed(file) || (edit.files.has(file) && (shown !== undefined || intent.may === "configure"));
  };
  const wasOwn = await filesOf(before, changes.lostUrls.length > 0 ? old : undefined, true);
  const mayEnd = (file: string): boolean =>
    file === intent.post ? !shown : !before.sources.has(file) && (written.has(file) || wasOwn(file));
  return {
    posts: changes.posts.filter((change) => !isIntended(change, edit)),
    publishedFiles: changes.publishedFiles.filter(({ file }) => !isMeant(file)),
    missingFiles: changes.missingFiles,
    lostUrls: changes.lostUrls.filter(({ file }) => file !== null && !mayEnd(file)),
    replacedFiles: [],
    settings: [],
    setupFiles: [],
  };
}

/** Why the action does this, and what to do if that is not wanted. */
function hintsAbout(more: ReaderChanges, edit: PostEdit): string[] {
  const isLiveAlready =
    edit.intent.isForHiddenPost &&
    more.posts.some((change) => isOwn(change, edit) && change.before && isPublic(change.before.state));
  const isUnmarked =
    edit.intent.isForHiddenPost && more.posts.some((change) => isOwn(change, edit) && change.before?.state === "draft");
  return [
    ...(isLiveAlready ? ["This post has been published since you opened it, so what you save is live at once."] : []),
    ...(isUnmarked
      ? ["The text no longer says that it is a draft. To keep it one, cancel, and choose Draft in Details."]
      : []),
    ...hintsFor(more),
    ...(more.publishedFiles.length > 0
      ? ["The post does not use those files. If they lie in its folder, “This post's files” can delete them."]
      : []),
  ];
}

const mostAsked = 50;

/** `confirmed` is the digest of a question that the writer has said yes to. */
export function consentByIntent(edit: PostEdit, confirmed: string | undefined): Consent {
  return async (rehearsal) => {
    const more = await unintended(rehearsal, edit);
    const [statements, digest] = [statementsOf(more, rehearsal.after.config), digestOfChanges(more)];
    if ((statements.length === 0 && !edit.doubt) || confirmed === digest) return;
    const effects = statements
      .slice(0, mostAsked)
      .map(({ post, ...words }) => ({ ...words, title: post?.title ?? null }));
    const rest = statements.length - mostAsked;
    if (rest > 0)
      effects.push({ verb: "And", subject: counted(rest, "more change"), remark: "", notes: [], title: null });
    if (edit.doubt) effects.unshift({ ...edit.doubt, remark: "", notes: [], title: null });
    const actions = more.posts.map(({ action }) => action);
    const yes = actions.includes("published") ? "Publish" : actions.includes("scheduled") ? "Schedule" : "Go ahead";
    const first = effects.slice(0, 5).map(({ verb, subject, remark }) => `${verb} ${subject}${remark}`);
    const message = `Nothing was changed, because this would do more for readers than it says: ${first.join("; ")}`;
    throw new EditError("taken", message, { question: { effects, hints: hintsAbout(more, edit), yes, digest } });
  };
}
