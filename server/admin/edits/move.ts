import { decodeText } from "../../content/encoding.js";
import { quoted } from "../../content/problem.js";
import { below, joinPath, lastPartOf } from "../../files/file-paths.js";
import type { FileOnDisk, FileWrites } from "../../files/replace-files.js";
import type { Edit, Step } from "../../publish/edit.js";
import type { Moves } from "../../site/changes/post-pairs.js";
import { nameFile } from "../../site/posts/name-from-file.js";
import type { Post } from "../../site/posts/post.js";
import { isPublicOrScheduled, stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import type { Requests, Typing } from "../browser/requests.js";
import { EditError } from "../errors.js";
import { withDraftFlag } from "../metadata/draft-flag.js";
import { typedState } from "../typed-post.js";
import { asPostFile, destinationOf, nameOfFile, takenAddress } from "./destinations.js";
import { checkFree, checkOwnFolderFree, checkPostPath, contentOfFile, readBytes, readText } from "./editable.js";
import { postOf } from "./identity.js";
import { folderBeside, folderForFiles, isHidden, keepingStep, partingOf } from "./own-files.js";
import type { PostEdit } from "./post-edit.js";
import { addressFrom, withLinksMoved, withUploadMoved } from "./relative-links.js";
import { inFormOf } from "./saved-form.js";

interface Relocation extends Pick<Edit, "earlier" | "files"> {
  readonly moves: Moves;
  /** The other posts whose references to it are rewritten. */
  readonly referrers: readonly string[];
  /** Gives any text of the post with its links as they must be in the new place. */
  relinked(text: string): string;
}

/**
 * The commits that take a post and its own files to `to`. It moves with the text `meanwhile`, in a commit that changes
 * nothing else, and the last commit gives it the text `final`.
 */
export async function relocation(
  site: Site,
  post: Post,
  to: string,
  texts: { meanwhile: string; final: string },
): Promise<Relocation> {
  const { file } = post;
  checkPostPath(site, to);
  const { ownFolder } = nameFile(to, post.kind, undefined, site.config);
  if (ownFolder !== post.ownFolder) checkOwnFolderFree(site, to);
  const { leaving, handOver } = await partingOf(site, post);
  const { uploads } = site.format.editing ?? {};
  const isApart = (own: string): boolean => uploads !== undefined && below(uploads.folderOf(file), own) !== undefined;
  const [apart, beside] = [
    folderForFiles(site, post, { file: to, ownFolder }),
    folderBeside(site, post, { file: to, ownFolder }),
  ];
  const companions = [...leaving].map(([own, rest]) => [own, joinPath(isApart(own) ? apart : beside, rest)] as const);
  const moves = new Map([[file, to], ...companions.filter(([from, target]) => from !== target)]);
  const original = await readBytes(site, file);
  const asSaved = (text: string): Buffer => inFormOf(original, text, site.format.culture);
  const meanwhile = asSaved(texts.meanwhile);

  const moved = new Map<string, Buffer | FileOnDisk | null>();
  for (const [from, target] of moves) {
    await checkFree(site, target);
    if (moved.has(target))
      throw new EditError("taken", `Two of this post's files would both be ${quoted(target)}; rename one of them`);
    moved.set(target, from === file ? meanwhile : await contentOfFile(site, from)).set(from, null);
  }
  const relinked = (text: string): string =>
    companions.reduce(
      // A file that lies apart from its post is not named by a relative link, before or after.
      (rest, [own, target]) =>
        isApart(own) ? withUploadMoved(site, rest, { address: addressFrom(to, target), file: own }, to, target) : rest,
      withLinksMoved(
        site,
        site.format.editing?.withOwnReferencesFixed?.(text, file) ?? text,
        { from: file, to },
        (path) => moves.get(path),
      ),
    );
  // A post that only becomes a bundle keeps the names by which it is found.
  const others = ownFolder === post.ownFolder ? new Map<string, Buffer>() : await referrers(site, post, to, handOver);
  return {
    referrers: [...others.keys()],
    earlier: [
      await keepingStep(site, file, [...moves.keys()]),
      { files: new Map([[file, meanwhile]]), message: `Edit ${lastPartOf(file)}` },
      { files: moved, message: `Move ${lastPartOf(file)} to ${below(site.format.articles, to) ?? to}` },
      { files: others, message: "Update a link" },
    ],
    files: new Map([[to, asSaved(relinked(texts.final))], ...handOver, ...others]),
    moves,
    relinked,
  };
}

/** The other posts that name this one in a template tag, as they must be once it has moved. */
export async function referrers(site: Site, post: Post, to: string, changed: FileWrites): Promise<Map<string, Buffer>> {
  const { file, name } = post;
  const rewrite = site.format.editing?.withReferencesMoved;
  const rewritten = new Map<string, Buffer>();
  if (!rewrite) return rewritten;
  for (const other of site.catalog.everything) {
    const { bodyBytes } = other.source.document;
    const mayName = [nameOfFile(site, file), lastPartOf(name)].some((word) => bodyBytes.includes(word));
    if (other.file === file || !mayName || other.source.info.linkedTo) continue;
    // A public post is not rewritten for a hidden post's move, since that would show readers the hidden post's new
    // name.
    if (isHidden(site, post) && !isHidden(site, other)) continue;
    const pending = changed.get(other.file);
    const bytes = Buffer.isBuffer(pending) ? pending : await readBytes(site, other.file);
    const text = decodeText(bytes, site.format.culture);
    const next = rewrite(text, file, to);
    if (next !== text) rewritten.set(other.file, inFormOf(bytes, next, site.format.culture));
  }
  return rewritten;
}

/** A move of the post as it is saved, with its links as they must be there. */
export async function plainMove(
  site: Site,
  post: Post,
  to: string,
  kept = (text: string): string => text,
): Promise<Relocation & Step> {
  const text = kept(await readText(site, post.file));
  return {
    ...(await relocation(site, post, to, { meanwhile: text, final: text })),
    message: `Update the links in ${lastPartOf(to)}`,
  };
}

/** Plans a move and nothing else: a hidden post stays hidden, and what the writer has typed is given back unsaved. */
export async function planMove(site: Site, request: Requests["move"]): Promise<PostEdit & { typing: Typing | null }> {
  const post = await postOf(site, request);
  const to = asPostFile(site, post, destinationOf(site, post, request.to));
  const intent = { post: post.file };
  if (to === post.file) return { file: to, files: new Map(), message: "", intent, typing: request.typing ?? null };
  const saved = await readText(site, post.file);
  const state = await typedState(site, to, saved);
  const isUnveiled = isHidden(site, post) && isPublicOrScheduled(state) && state !== stateOf(post, site.catalog.now);
  const kept = (text: string): string => (isUnveiled ? withDraftFlag(text, true, site.format.draftMark) : text);
  const { relinked, ...edit } = await plainMove(site, post, to, kept);
  const typing = request.typing
    ? { base: relinked(kept(request.typing.base)), text: relinked(kept(request.typing.text)) }
    : null;
  return {
    ...edit,
    file: to,
    intent,
    typing,
    doubt: request.id === undefined ? undefined : await takenAddress(site, post, to, saved),
  };
}
