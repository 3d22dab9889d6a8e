import type { LinkTarget } from "../markdown/types.js";

export type Size = NonNullable<LinkTarget["size"]>;

/** The only widths that are ever made, so that no visitor can ask for endless copies. */
export const copyWidths = [480, 800, 1080, 1400, 2000];

/** The width of the copy for link previews. It is the only JPEG, since not every site that shows them reads WebP. */
export const previewWidth = 1200;

/** Part of a copy's name on disk. Raise it when copies come out differently. */
export const recipe = 1;

/** The largest picture that is decoded, in pixels. Each pixel takes up to eight bytes of memory. */
export const mostPixels = 120_000_000;
/** The lower limit for a picture that is decoded whole, such as a progressive JPEG. It takes up to some 320 MB. */
const mostPixelsAtOnce = 52_000_000;

export const pixelLimit = (isDecodedWhole: boolean): number => (isDecodedWhole ? mostPixelsAtOnce : mostPixels);

/** A picture is read whole, to be resized or to have its metadata found. */
export const mostPictureBytes = 200 * 1024 * 1024;

const longestWebpSide = 16_383;

/**
 * The widths of a photo's copies. The last may exceed the photo's own width, and then stands for a copy at that width.
 */
export function widthsFor({ width, height }: Size, isDecodedWhole = false): number[] {
  const widths = copyWidths.filter((_, index) => width > (copyWidths[index - 1] ?? 0));
  const tallest = height * Math.min(1, Math.max(...widths) / width);
  return width * height > pixelLimit(isDecodedWhole) || tallest > longestWebpSide ? [] : widths;
}
