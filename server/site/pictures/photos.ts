import { createHash } from "node:crypto";
import { orUndefined } from "../../base/errors.js";
import { memo } from "../../base/memo.js";
import { withDeadline } from "../../content/deadline.js";
import { unchangedBlobs } from "../../git/unchanged-blobs.js";
import { isDecodedWhole, isStillPhoto } from "../../images/formats.js";
import { imageSettingsOf } from "../../images/settings.js";
import { hasSharp } from "../../images/sharp.js";
import { mostPictureBytes, previewWidth, type Size, widthsFor } from "../../images/widths.js";
import { wholeOf } from "../editions.js";
import { digestOf, perFile, readStart, unlessStale, withFile } from "../file-content.js";
import type { Site } from "../site.js";

/** A picture that has smaller copies. */
export interface Photo {
  readonly file: string;
  readonly size: Size;
  readonly widths: readonly number[];
  /** The blob id that git has, or would have, for the picture's content. */
  readonly hash: string;
  /** Whether making a copy takes so much memory that no other such picture may be under way. */
  readonly isLarge: boolean;
}

interface PictureHeader {
  readonly size: Size | undefined;
  readonly isStill: boolean;
  readonly isDecodedWhole: boolean;
}

const isLarge = ({ width, height }: Size, isDecodedWhole: boolean): boolean =>
  isDecodedWhole && width * height > 8_000_000;

// A photograph's size comes after its embedded thumbnail and colour profile.
const headerBytes = 512 * 1024;

export const headerOf = perFile(async (site, file): Promise<PictureHeader | undefined> => {
  const { shownSize } = await import("../rendering/shown-size.js");
  const start = await readStart(site, file, headerBytes);
  // A browser may still show an image that cannot be measured.
  return orUndefined(() => ({
    size: withDeadline(250, () => shownSize(start)),
    isStill: isStillPhoto(start),
    isDecodedWhole: isDecodedWhole(start),
  }));
});

export const imageSizeOf = async (site: Site, file: string): Promise<Size | undefined> =>
  (await unlessStale(headerOf(site, file)))?.size;

const blobsOf = memo(async ({ repository, place }: Site) => {
  const extensions = ["jpg", "jpeg", "png", "webp", "avif"];
  return repository && unchangedBlobs(place.dir, extensions).catch(() => undefined);
});

const hashOf = perFile(async (site, file, { size, isBeyondGit, blob: fromBranch }) => {
  if (fromBranch) return fromBranch;
  // Reading and hashing a small file takes less time than starting git.
  const blob = size > headerBytes && !isBeyondGit ? (await blobsOf(wholeOf(site)))?.get(file) : undefined;
  // The file is opened after git has answered, which proves that the answer is about the file that the site listed.
  if (blob) return withFile(site, file, async () => blob);
  const digest = await digestOf(site, file, createHash("sha1").update(`blob ${size}\0`));
  return digest.toString("hex");
});

/** The photo in a file, or undefined for a file that is only ever sent as it is. */
export async function photoOf(site: Site, file: string): Promise<Photo | undefined> {
  if (!imageSettingsOf(site.config).resizes || (site.files.get(file)?.size ?? 0) > mostPictureBytes) return undefined;
  const { size, isStill, isDecodedWhole = false } = (await unlessStale(headerOf(site, file))) ?? {};
  const widths = size && isStill ? widthsFor(size, isDecodedWhole) : [];
  // A picture as small as an icon gains nothing from copies.
  const hash = widths.length > 1 && (await hasSharp()) ? await unlessStale(hashOf(site, file)) : undefined;
  return size && hash ? { file, size, widths, hash, isLarge: isLarge(size, isDecodedWhole) } : undefined;
}

const mostPreviewBytes = 1024 * 1024;
const mostDrawingBytes = 5 * 1024 * 1024;

/** A picture that sites which show link previews would refuse, for its format or its size. Undefined for any other. */
export async function previewedPhotoOf(site: Site, file: string): Promise<Photo | undefined> {
  const bytes = site.files.get(file)?.size ?? 0;
  if (!imageSettingsOf(site.config).resizes || (/\.(jpe?g|png)$/i.test(file) && bytes <= mostPreviewBytes))
    return undefined;
  const { size, isStill, isDecodedWhole = false } = (await unlessStale(headerOf(site, file))) ?? {};
  const isDrawing = /\.svg$/i.test(file) && bytes <= mostDrawingBytes;
  const isPhoto = isStill && size && bytes <= mostPictureBytes && widthsFor(size, isDecodedWhole).length > 0;
  const hash = (isDrawing || isPhoto) && (await hasSharp()) ? await unlessStale(hashOf(site, file)) : undefined;
  // A drawing need not state a size.
  const shown = size ?? { width: previewWidth, height: previewWidth };
  return hash
    ? { file, size: shown, widths: [previewWidth], hash, isLarge: isLarge(shown, isDecodedWhole) }
    : undefined;
}
