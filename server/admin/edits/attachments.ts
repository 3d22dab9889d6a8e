import { imageSize } from "image-size";
import { orUndefined } from "../../base/errors.js";
import { withDeadline } from "../../content/deadline.js";
import { mediaKindOf } from "../../content/media-kinds.js";
import { fileNameFor } from "../../content/new-post.js";
import { quoted } from "../../content/problem.js";
import { below, compareText, joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import type { Saved } from "../../publish/edit.js";
import { outgoing } from "../../site/pictures/stripping.js";
import { postInFile } from "../../site/posts/catalog.js";
import { foldersOfPost } from "../../site/posts/own-folders.js";
import type { Post } from "../../site/posts/post.js";
import { filesUsedBy } from "../../site/posts/used-files.js";
import type { HiddenFileUrl } from "../../site/rendering/links.js";
import type { Site } from "../../site/site.js";
import type { FileKind, ListedFile, PostFile } from "../browser/messages.js";
import type { Requests, UploadQuery } from "../browser/requests.js";
import { EditError } from "../errors.js";
import { checkFree, checkPath } from "./editable.js";
import { postOf } from "./identity.js";
import { plainMove } from "./move.js";
import { folderForFiles, freePathFor, isHidden, keepingStep, unusedAmong } from "./own-files.js";
import type { PostEdit } from "./post-edit.js";
import { addressOfUpload } from "./relative-links.js";

// No SVG, which can hold scripts.
const imageTypes = ["png", "jpg", "gif", "webp", "avif"];

/** How each other kind of file starts, read as Latin-1. */
const signatures: Readonly<Record<string, RegExp>> = {
  pdf: /^%PDF-/,
  mp3: /^(ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/,
  m4a: /^.{4}ftypM4[AB] /s,
  ogg: /^OggS/,
  wav: /^RIFF.{4}WAVE/s,
  flac: /^fLaC/,
};

const refusals = {
  damaged: "That image is damaged, so its position and owner cannot be removed; save it again",
  heic: "That is a HEIC photo, which most browsers cannot show; export it as a JPEG. On an iPhone, add it from the photo library instead of Files, and it is converted for you",
  unknown: "That file is not a PNG, JPEG, GIF, WebP or AVIF image, a PDF, or MP3, M4A, Ogg, WAV or FLAC audio",
};

export function kindOfFile(file: string): FileKind {
  const kind = mediaKindOf(file);
  return kind === "image" || kind === "audio" ? kind : "file";
}

const asNamedBy = (site: Site, post: string, file: string): PostFile => ({
  address: addressOfUpload(site, post, file),
  kind: kindOfFile(file),
});

function imageTypeOf(bytes: Buffer): string | undefined {
  const size = orUndefined(() => withDeadline(500, () => imageSize(bytes)));
  return size && size.width > 0 && size.height > 0 ? imageTypes.find((known) => known === size.type) : undefined;
}

/** Tells an upload's type by its content, and takes a photo's position out: the repository may be public, and never forgets. */
export function acceptUpload(site: Site, name: string, uploaded: Buffer): { extension: string; bytes: Buffer } {
  const start = uploaded.toString("latin1", 0, 16);
  // Some recorders mark their sound as any MP4.
  const isRecording = /\.m4a$/i.test(name) && /^.{4}ftyp(isom|mp4[12])/s.test(start);
  const other = isRecording ? "m4a" : Object.entries(signatures).find(([, signature]) => signature.test(start))?.[0];
  if (other) return { extension: other, bytes: uploaded };
  const extension = imageTypeOf(uploaded);
  const bytes = extension && outgoing(site, uploaded);
  if (bytes) return { extension, bytes };
  const isHeic = /^.{4}ftyp(he[iv][cxms]|m[is]f1)/s.test(start);
  throw new EditError("unsupported", refusals[extension ? "damaged" : isHeic ? "heic" : "unknown"]);
}

/** The file goes into the post's own folder, where a draft hides it. */
export async function planAttachment(site: Site, query: UploadQuery, uploaded: Buffer): Promise<PostEdit & PostFile> {
  const post = await postOf(site, query);
  const [file, { name }] = [site.format.editing?.asBundle?.(post.file) ?? post.file, query];
  const { extension, bytes } = acceptUpload(site, name, uploaded);
  const isImage = imageTypes.includes(extension);
  const stem = fileNameFor(withoutExtension(name) || (isImage ? "image" : "file"));
  const folder = folderForFiles(site, post, { file, ownFolder: file === post.file ? post.ownFolder : parentOf(file) });
  const path = await freePathFor(site, joinPath(folder, `${stem}.${extension}`), bytes);
  if (!site.files.has(path)) await checkFree(site, path);
  const moved = file === post.file ? undefined : await plainMove(site, post, file);
  const isExposed = site.format.editing?.uploads && isHidden(site, post) && !site.branch;
  return {
    file,
    ...(moved && { earlier: [...(moved.earlier ?? []), moved], moves: moved.moves }),
    files: new Map([[path, bytes]]),
    message: `Add ${isImage ? "an image" : "a file"} to ${lastPartOf(post.file)}`,
    intent: { post: post.file },
    warning: isExposed
      ? `donabe hides this file with the post. If you also build the blog with ${site.format.title}, that publishes it at once.`
      : undefined,
    ...asNamedBy(site, file, path),
  };
}

/** Lists the files in a post's own folders, and the files beside the post that it uses. */
export async function filesOfPost(site: Site, post: Post, urlOf: HiddenFileUrl): Promise<ListedFile[]> {
  const used = new Set((await filesUsedBy(site, post)).values());
  const isOwn = (file: string): boolean =>
    foldersOfPost(site.format, post).some((folder) => below(folder, file)) ||
    (parentOf(file) === parentOf(post.file) && used.has(file));
  const files = [...site.files.keys()].filter((file) => !site.sources.has(file) && isOwn(file)).sort(compareText);
  const unused = await unusedAmong(site, files);
  return files.map((file) => ({
    file,
    ...asNamedBy(site, post.file, file),
    url: urlOf(file),
    isUsed: !unused.includes(file),
  }));
}

/** The files that a post used before a save, that nothing uses after it, and that the editor may delete. */
export async function filesLeftUnused({ before, site, edit }: Saved<PostEdit>): Promise<string[]> {
  const old = postInFile(before, edit.intent.post);
  const post = postInFile(site, edit.file);
  if (!old || !post) return [];
  const kept = new Set((await filesUsedBy(site, post)).values());
  const homes = [site.format.articles, ...foldersOfPost(site.format, post)];
  const dropped = [...(await filesUsedBy(before, old)).values()]
    .map((file) => edit.moves?.get(file) ?? file)
    .filter((file) => !kept.has(file) && site.files.has(file) && homes.some((home) => below(home, file)));
  return unusedAmong(site, [...new Set(dropped)]);
}

/** Deletes files that nothing uses. */
export async function planDeleteFiles(site: Site, { files, ...ref }: Requests["delete-files"]): Promise<PostEdit> {
  const { file } = await postOf(site, ref);
  for (const path of files) checkPath(site, path);
  const there = files.filter((path) => site.files.has(path));
  const unused = await unusedAmong(
    site,
    there.filter((path) => !site.format.kindOf(path)),
  );
  const needed = there.find((path) => !unused.includes(path));
  if (needed)
    throw new EditError("taken", `${quoted(needed)} is a post, or is still in use; take it out of every post first`);
  return {
    file,
    earlier: [await keepingStep(site, file, there)],
    files: new Map(there.map((path) => [path, null])),
    message: `Delete ${there.map(lastPartOf).join(", ")}`,
    intent: { post: file },
  };
}
