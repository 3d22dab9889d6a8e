import { imageSize } from "image-size";
import { withDeadline } from "../../content/deadline.js";
import { fileNameFor } from "../../content/new-post.js";
import { below, compareText, joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { outgoing } from "../../site/pictures/stripping.js";
import type { Site } from "../../site/site.js";
import type { FileKind } from "../browser/messages.js";
import { EditError } from "../errors.js";
import { checkFree, findPost, readBytes } from "./editable.js";
import { addressFrom } from "./relative-links.js";
import type { PostEdit } from "./text-edits.js";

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

export function kindOfFile(file: string): FileKind {
  if (/\.(a?png|jpe?g|gif|webp|avif|svg)$/i.test(file)) return "image";
  return /\.(mp3|m4a|og[ga]|opus|wav|flac)$/i.test(file) ? "audio" : "file";
}

function imageTypeOf(bytes: Buffer): string | undefined {
  try {
    const { type, width, height } = withDeadline(500, () => imageSize(bytes));
    return width > 0 && height > 0 ? imageTypes.find((known) => known === type) : undefined;
  } catch {
    return undefined;
  }
}

/** Tells an upload's type by its content, and takes a photo's position out: the repository may be public, and never forgets. */
export function acceptUpload(site: Site, name: string, uploaded: Buffer): { extension: string; bytes: Buffer } {
  const start = uploaded.toString("latin1", 0, 16);
  // Some recorders mark their sound as any MP4.
  const isRecording = /\.m4a$/i.test(name) && /^.{4}ftyp(isom|mp4[12])/s.test(start);
  const other = isRecording ? "m4a" : Object.entries(signatures).find(([, signature]) => signature.test(start))?.[0];
  if (other) return { extension: other, bytes: uploaded };
  const extension = imageTypeOf(uploaded);
  if (!extension && /^.{4}ftyp(he[iv][cxms]|m[is]f1)/s.test(start))
    throw new EditError(
      "unsupported",
      "That is a HEIC photo, which most browsers cannot show; export it as a JPEG. On an iPhone, add it from the photo library instead of Files, and it is converted for you",
    );
  if (!extension)
    throw new EditError(
      "unsupported",
      "That file is not a PNG, JPEG, GIF, WebP or AVIF image, a PDF, or MP3, M4A, Ogg, WAV or FLAC audio",
    );
  const bytes = outgoing(site, uploaded);
  if (!bytes)
    throw new EditError(
      "unsupported",
      "That image is damaged, so its position and owner cannot be removed; save it again",
    );
  return { extension, bytes };
}

/** The first path from `stem` that is free, or that holds the same bytes already. */
export async function pathForUpload(
  site: Site,
  stem: string,
  { extension, bytes }: ReturnType<typeof acceptUpload>,
  read = readBytes,
): Promise<string> {
  for (let number = 1; ; number++) {
    const path = `${stem}${number > 1 ? `-${number}` : ""}.${extension}`;
    if (!site.files.has(path) || (await read(site, path)).equals(bytes)) return path;
  }
}

/** The file goes into the post's own folder, where a draft hides it. */
export async function planAttachment(
  site: Site,
  file: string,
  name: string,
  uploaded: Buffer,
): Promise<PostEdit & { address: string }> {
  const post = findPost(site, file);
  const upload = acceptUpload(site, name, uploaded);
  const isImage = imageTypes.includes(upload.extension);
  const stem = joinPath(post.ownFolder, fileNameFor(withoutExtension(name) || (isImage ? "image" : "file")));
  const path = await pathForUpload(site, stem, upload);
  if (!site.files.has(path)) await checkFree(site, path);
  const message = `Add ${isImage ? "an image" : "a file"} to ${lastPartOf(file)}`;
  return { file, files: new Map([[path, upload.bytes]]), message, address: addressFrom(file, path) };
}

/** Those in a post's own folder, and those beside it that it shows. */
export function filesOfPost(site: Site, file: string): string[] {
  const { ownFolder, source } = findPost(site, file);
  const isOwn = (other: string): boolean =>
    below(ownFolder, other) !== undefined ||
    (parentOf(other) === parentOf(file) && source.document.bodyBytes.includes(addressFrom(file, other)));
  return [...site.files.keys()].filter((other) => !site.sources.has(other) && isOwn(other)).sort(compareText);
}
