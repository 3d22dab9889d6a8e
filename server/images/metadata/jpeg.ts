import { exifHeader, isHarmlessExif, orientationOnly } from "./exif.js";
import type { Splice } from "./splices.js";

const [app0, app1, app2, app14, app15] = [0xe0, 0xe1, 0xe2, 0xee, 0xef];
const [endOfImage, startOfScan, comment] = [0xd9, 0xda, 0xfe];
const jfifLength = 14;

const isRestart = (marker: number): boolean => marker >= 0xd0 && marker <= 0xd7;
/** Frames, tables and scans. */
const isPixelData = (marker: number): boolean =>
  (marker >= 0xc0 && marker <= 0xcf) || (marker >= 0xda && marker <= 0xdf);

export function* jpegRemovals(file: Buffer): Generator<Splice> {
  for (let at = 2; at < file.length; ) {
    let start = file.indexOf(0xff, at);
    // Decoders skip stray bytes between segments.
    if (start !== at) yield { start: at, end: start < 0 ? file.length : start };
    if (start < 0) return;
    while (file.readUInt8(start + 1) === 0xff) start++;
    const marker = file.readUInt8(start + 1);
    if (marker === endOfImage) return yield { start: start + 2, end: file.length };
    const end = start + 2 + file.readUInt16BE(start + 2);
    if (end > file.length || end < start + 4) throw new RangeError("a segment of impossible length");
    if ((marker >= app0 && marker <= app15) || marker === comment) {
      const bytes = replacementFor(marker, file.subarray(start + 4, end));
      if (bytes) yield { start, end, bytes };
    } else if (!isPixelData(marker)) throw new RangeError("an unknown marker");
    at = marker === startOfScan ? endOfScan(file, end) : end;
  }
}

/** Undefined if the segment may stay. */
function replacementFor(marker: number, data: Buffer): Buffer | undefined {
  const is = (wanted: number, name: string): boolean =>
    marker === wanted && data.toString("latin1", 0, name.length) === name;
  if (is(app2, "ICC_PROFILE\0") || (is(app14, "Adobe") && data.length <= 12)) return undefined;
  if (is(app0, "JFIF\0")) {
    // The last two bytes give the size of a thumbnail.
    return data.length <= jfifLength ? undefined : segment(app0, data.subarray(0, jfifLength - 2), Buffer.alloc(2));
  }
  if (!is(app1, exifHeader)) return Buffer.alloc(0);
  return isHarmlessExif(data) ? undefined : segment(app1, Buffer.from(exifHeader), orientationOnly(data));
}

function segment(marker: number, ...parts: Buffer[]): Buffer {
  const bytes = Buffer.concat([Buffer.from([0xff, marker, 0, 0]), ...parts]);
  bytes.writeUInt16BE(bytes.length - 2, 2);
  return bytes;
}

function endOfScan(file: Buffer, start: number): number {
  for (let at = file.indexOf(0xff, start); at >= 0; at = file.indexOf(0xff, at + 1)) {
    const next = file[at + 1] ?? 0;
    if (next !== 0 && next !== 0xff && !isRestart(next)) return at;
  }
  return file.length;
}
