import { type Format, formatOf } from "../formats.js";
import { boxedRemovals } from "./boxes.js";
import { gifRemovals } from "./gif.js";
import { heifRemovals } from "./heif.js";
import { jpegRemovals } from "./jpeg.js";
import { pngRemovals } from "./png.js";
import { type Secret, secretsIn } from "./secrets.js";
import { type Splice, spliced } from "./splices.js";
import { tiffRemovals } from "./tiff.js";
import { webpRemovals } from "./webp.js";

export interface Stripping {
  /** In order. None for a file that may go out as it is. */
  readonly splices: readonly Splice[];
  readonly secrets: readonly Secret[];
}

/**
 * Each throws a `RangeError` if it cannot account for every byte. Whatever follows a picture's end is removed too, since
 * phones put further pictures and videos there.
 */
const readers: Readonly<Record<Exclude<Format, "other">, (file: Buffer) => Iterable<Splice>>> = {
  jpeg: jpegRemovals,
  png: pngRemovals,
  webp: webpRemovals,
  gif: gifRemovals,
  heif: heifRemovals,
  tiff: tiffRemovals,
  boxed: boxedRemovals,
};

/** How the blocks that hold metadata begin. */
const signsOfMetadata = [
  ...["Exif", "EXIF", "eXIf", "II*\0", "MM\0*", "<x:xmpmeta", "<rdf:", "ns.adobe.com", "8BIM"],
  ...["tEXt", "zTXt", "iTXt", "udta"],
];

export const nothingToStrip: Stripping = { splices: [], secrets: [] };

/** How to take the metadata out of a picture without touching its pixels. Undefined if that cannot be done. */
export function planStripping(file: Buffer): Stripping | undefined {
  const format = formatOf(file);
  if (!format) return nothingToStrip;
  if (format === "other") return undefined;
  try {
    const removals = [...readers[format](file)]
      .filter(({ start, end, bytes = Buffer.alloc(0) }) => !bytes.equals(file.subarray(start, end)))
      .sort((a, b) => a.start - b.start);
    if (removals.some(({ start }, index) => start < (removals[index - 1]?.end ?? 0)))
      throw new RangeError("an overlap");
    const secrets = removals.flatMap(({ start, end, secrets }) => secrets ?? secretsIn(file.subarray(start, end)));
    return { splices: removals, secrets: [...new Set(secrets)] };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const mayHaveSome = format === "tiff" || format === "boxed" || signsOfMetadata.some((sign) => file.includes(sign));
    return mayHaveSome ? undefined : nothingToStrip;
  }
}

/** Any file without its metadata. Undefined if that cannot be done. */
export function stripMetadata(file: Buffer): Buffer | undefined {
  const plan = planStripping(file);
  return plan && spliced(file, plan.splices);
}
