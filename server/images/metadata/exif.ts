import { orUndefined } from "../../base/errors.js";
import { Directories } from "./directories.js";
import { exifTag } from "./secrets.js";

const orientationTag = 0x112;

/** Size, orientation, colour, dates, the camera's model and how the shot was exposed. */
const harmlessTags = new Set([
  ...[0x100, 0x101, 0x10f, 0x110, orientationTag, 0x11a, 0x11b, 0x128, 0x131, 0x132, 0x213, exifTag],
  ...[0x829a, 0x829d, 0x8822, 0x8827, 0x9000, 0x9003, 0x9004, 0x9101, 0x9201, 0x9202, 0x9204, 0x9207, 0x9209, 0x920a],
  ...[0xa000, 0xa001, 0xa002, 0xa003, 0xa402, 0xa403, 0xa405, 0xa406],
]);

export const exifHeader = "Exif\0\0";

const withoutHeader = (exif: Buffer): Buffer =>
  exif.toString("latin1", 0, exifHeader.length) === exifHeader ? exif.subarray(exifHeader.length) : exif;

/** Whether it holds harmless tags and nothing else: no thumbnail, and no remains of tags that an editor unlinked. */
export function isHarmlessExif(exif: Buffer): boolean {
  try {
    const rest = Buffer.from(withoutHeader(exif));
    const directories = new Directories(withoutHeader(exif));
    const { first } = directories;
    const all = [first, ...directories.under(exifTag)];
    const entries = all.flatMap(({ entries }) => entries);
    if (first.next !== 0 || !entries.every(({ tag }) => harmlessTags.has(tag))) return false;
    for (const { start, end } of [...all, ...entries, { start: 0, end: directories.headerLength }])
      rest.fill(0, start, end);
    return rest.every((byte) => byte === 0);
  } catch {
    return false;
  }
}

/** New EXIF data that holds only the orientation of the old. */
export function orientationOnly(exif: Buffer): Buffer {
  // The header, one entry of one short number, and no next directory.
  const tiff = Buffer.from("4d4d002a00000008" + "0001" + "011200030000000100000000" + "00000000", "hex");
  tiff.writeUInt16BE(orientationIn(exif), 18);
  return tiff;
}

export function orientationIn(exif: Buffer): number {
  const directories = orUndefined(() => new Directories(withoutHeader(exif)));
  const [orientation = 1] = orUndefined(() => directories?.numbers(directories.first, orientationTag)) ?? [];
  return orientation >= 1 && orientation <= 8 ? orientation : 1;
}
