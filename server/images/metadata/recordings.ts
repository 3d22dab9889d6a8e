// Videos and sound. Their metadata is only looked at, never removed.
import { formatOf } from "../formats.js";
import { endsOf, type FileInParts } from "./parts.js";

/** Latitude and longitude by ISO 6709, such as +48.8584+002.2945, or XMP's name for the first. */
const position = /[+-]\d{1,6}\.\d{1,20}[+-]\d{1,7}\.\d|GPSLatitude/;

/** The boxes of an MP4 or QuickTime file that lead to metadata, and those that can hold a position as text. */
const containers = new Set(["moov", "trak", "udta"]);
const textBoxes = new Set(["©xyz", "meta", "uuid", "XMP_"]);
const mostBytesAtOnce = 1024 * 1024;
// A video in fragments has thousands of boxes, but its metadata comes before them.
const mostBoxes = 500;

const isMatroska = (start: Buffer): boolean => start.toString("hex", 0, 4) === "1a45dfa3";

export const isRecording = (start: Buffer): boolean =>
  isMatroska(start) || (/ftyp|moov|mdat|wide/.test(start.toString("latin1", 4, 8)) && !formatOf(start));

/** Passes over the pictures and the sound unread. `start` is the file's first bytes. */
export async function holdsPosition(file: FileInParts, start: Buffer): Promise<boolean> {
  const isIn = (bytes: Buffer): boolean => position.test(bytes.toString("latin1"));
  if (isMatroska(start)) return (await endsOf(file, 64 * 1024)).some(isIn);
  let seen = 0;
  // A box that is cut short is read as far as it goes, since players do that too.
  async function isAmongBoxes(from: number, to: number): Promise<boolean> {
    for (let at = from; at + 8 <= to && seen++ < mostBoxes; ) {
      const header = Buffer.concat([await file.read(at, 16)], 16);
      const [stated, kind] = [header.readUInt32BE(0), header.toString("latin1", 4, 8)];
      const content = at + (stated === 1 ? 16 : 8);
      const end = stated === 0 ? to : Math.min(to, at + (stated === 1 ? Number(header.readBigUInt64BE(8)) : stated));
      if (end < content) break;
      // This is 3GPP's box for a position, which ffmpeg writes too.
      if (kind === "loci") return true;
      if (containers.has(kind) && (await isAmongBoxes(content, end))) return true;
      if (textBoxes.has(kind) && isIn(await file.read(content, Math.min(end - content, mostBytesAtOnce)))) return true;
      at = end;
    }
    return false;
  }
  return isAmongBoxes(0, file.size);
}
