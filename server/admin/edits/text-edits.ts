import { decodeText, withUnixLineEnds } from "../../content/encoding.js";
import { lastPartOf } from "../../files/file-paths.js";
import type { Edit } from "../../publish/save.js";
import type { Site } from "../../site/site.js";
import { ConflictError, EditError } from "../errors.js";
import { withDraftFlag } from "../metadata/draft-flag.js";
import { checkFree, checkPostPath, checkSize, isThere, readPostFile } from "./editable.js";
import { conflictMarker, mergeTexts } from "./merge.js";
import { inFormOf } from "./saved-form.js";

/** An edit, and the post that the editor shows after it. */
export interface PostEdit extends Edit {
  readonly file: string;
}

export interface SaveRequest {
  readonly file: string;
  /** The text that the author started from; null to make a deleted post again. */
  readonly base: string | null;
  readonly text: string;
  readonly message?: string | undefined;
  /** Given to publish or unpublish as well. */
  readonly draft?: boolean | undefined;
}

export async function planSave(site: Site, request: SaveRequest): Promise<PostEdit> {
  const file = request.base === null ? request.file : movedTo(site, request.file);
  const current = await readPostFile(site, file);
  const yours = withUnixLineEnds(request.text);
  const base = withUnixLineEnds(request.base ?? "");
  const theirs = current ? decodeText(current, site.layout.culture) : null;
  checkSize(Buffer.byteLength(yours));
  if (yours.trim() === "") throw new EditError("invalid", "The text is empty; to remove the post, delete it");
  if (yours.split("\n").includes(conflictMarker) && !base.includes(conflictMarker)) {
    throw new EditError(
      "invalid",
      `The text still has a "${conflictMarker}" line; keep what you want of each version and remove the markers`,
    );
  }
  if (theirs === null && request.base !== null) throw new ConflictError({ yours, theirs, marked: yours });
  if (theirs === null) await checkFree(site, file);

  const merged = theirs === null || theirs === base ? { text: yours, isClean: true } : mergeTexts(base, yours, theirs);
  if (!merged.isClean) throw new ConflictError({ yours, theirs, marked: merged.text });
  const text =
    request.draft === undefined ? merged.text : withDraftFlag(merged.text, request.draft, site.engine?.blog.draftMark);
  const bytes = inFormOf(current, text, site.layout.culture);
  checkSize(bytes.length);
  const verb = request.draft === undefined ? "Edit" : request.draft ? "Unpublish" : "Publish";
  return { file, files: new Map([[file, bytes]]), message: request.message?.trim() || `${verb} ${lastPartOf(file)}` };
}

/** Where a post is now, if it was moved while it was open. */
export function movedTo(site: Site, file: string): string {
  checkPostPath(site, file);
  if (isThere(site, file)) return file;
  const path = (site.record?.root ?? "") + file;
  return (
    site.catalog.everything.find((post) => post.revisions.some((revision) => revision.path === path))?.file ?? file
  );
}
