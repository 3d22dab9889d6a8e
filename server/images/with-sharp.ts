// Decodes and resizes pictures. It runs only in picture-process.ts.

import { readFile } from "node:fs/promises";
import sharp from "sharp";
import { formatOf } from "./formats.js";
import { planStripping } from "./metadata/strip.js";
import { mostPixels, previewWidth } from "./widths.js";

// No picture is read twice in a row, so its cache would only hold memory.
sharp.cache(false);
// Each further thread holds rows of its own, and pictures are made side by side anyway.
sharp.concurrency(1);

// Phones write files that decoders warn about and every browser shows.
const reading = { limitInputPixels: mostPixels, failOn: "error" } as const;
const timeout = { seconds: 60 };

/** A copy, upright and without metadata. Rejects if the photo cannot be decoded. */
export async function resize(photo: Buffer, width: number): Promise<Buffer> {
  const format = formatOf(photo);
  // Browsers take no notice of a WebP file's orientation.
  const image = sharp(photo, { ...reading, autoOrient: format !== "webp" });
  if (width === previewWidth) {
    // Only a drawing, for which `formatOf` gives undefined, gains by being made larger.
    const fitted = image.resize({ width, height: 2 * width, fit: "inside", withoutEnlargement: format !== undefined });
    return fitted.flatten({ background: "white" }).jpeg({ quality: 82 }).timeout(timeout).toBuffer();
  }
  // WebP holds only RGB, so a picture with any other profile is converted instead.
  if ((await image.metadata()).space === "srgb") image.keepIccProfile();
  // A PNG is often a screenshot, whose text shows every loss.
  const quality = format === "png" ? { quality: 90, smartSubsample: true } : { quality: 75 };
  return image.resize({ width, withoutEnlargement: true }).webp(quality).timeout(timeout).toBuffer();
}

/** `resize` for a photo or its path. Undefined if `mustBeStrippable` is set and the metadata cannot be removed. */
export async function makeCopy(
  source: Buffer | string,
  width: number,
  mustBeStrippable: boolean,
): Promise<Buffer | undefined> {
  const photo = typeof source === "string" ? await readFile(source) : source;
  return mustBeStrippable && !planStripping(photo) ? undefined : resize(photo, width);
}

export function canDecode(photo: Buffer): Promise<boolean> {
  const decoding = sharp(photo, reading).resize(32, 32, { fit: "fill" }).raw().timeout(timeout).toBuffer();
  return decoding.then(
    () => true,
    () => false,
  );
}
