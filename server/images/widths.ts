import type { LinkTarget } from "../markdown/types.js";

export type Size = NonNullable<LinkTarget["size"]>;

/** The only widths that are ever made, so that no visitor can ask for endless copies. */
export const copyWidths = [480, 800, 1080, 1400, 2000];

/** That of the one copy that is a JPEG, since not every site that shows link previews reads WebP. */
export const previewWidth = 1200;

/** Part of a copy's name on disk. Raise it when copies come out differently. */
export const recipe = 1;

/** A decoded picture takes up to eight bytes for each. */
export const mostPixels = 120_000_000;
/** For one that is decoded whole, as a progressive JPEG is. At this size that takes up to some 320 MB. */
const mostPixelsAtOnce = 52_000_000;

export const pixelLimit = (isDecodedWhole: boolean): number => (isDecodedWhole ? mostPixelsAtOnce : mostPixels);

/** A picture is read whole, to be resized or to have its metadata found. */
export const mostPictureBytes = 200 * 1024 * 1024;

const longestWebpSide = 16_383;

/** The listed widths for a photo. The last may be more than its own, and then stands for a copy at its own width. */
export function widthsFor({ width, height }: Size, isDecodedWhole = false): number[] {
  const widths = copyWidths.filter((_, index) => width > (copyWidths[index - 1] ?? 0));
  const tallest = height * Math.min(1, Math.max(...widths) / width);
  return width * height > pixelLimit(isDecodedWhole) || tallest > longestWebpSide ? [] : widths;
}
