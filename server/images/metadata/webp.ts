import { isHarmlessExif, orientationOnly } from "./exif.js";
import { overwrite, type Splice } from "./splices.js";

const harmlessChunks = new Set(["VP8 ", "VP8L", "VP8X", "ALPH", "ANIM", "ANMF", "ICCP"]);
const flagsAt = 20;
const hasXmpFlag = 0x04;

export function webpRemovals(file: Buffer): Splice[] {
  const removals: Splice[] = [];
  const pictureEnd = 8 + file.readUInt32LE(4);
  let at = 12;
  while (at < Math.min(pictureEnd, file.length)) {
    const kind = file.toString("latin1", at, at + 4);
    const length = file.readUInt32LE(at + 4);
    if (at + 8 + length > file.length) throw new RangeError("a damaged chunk");
    const data = file.subarray(at + 8, at + 8 + length);
    const end = Math.min(at + 8 + length + (length % 2), file.length);
    if (kind === "EXIF") {
      const exif = orientationOnly(data);
      const bytes = Buffer.concat([Buffer.from(kind), littleEndian(exif.length), exif]);
      if (!isHarmlessExif(data)) removals.push({ start: at, end, bytes });
    } else if (!harmlessChunks.has(kind)) removals.push({ start: at, end });
    at = end;
  }
  if (at < file.length) removals.push({ start: at, end: file.length });
  if (removals.length === 0) return [];

  const size = removals.reduce(
    (size, { start, end, bytes }) => size - (end - start) + (bytes?.length ?? 0),
    file.length,
  );
  const hasFlags = file.toString("latin1", 12, 16) === "VP8X";
  const flags = hasFlags ? [overwrite(flagsAt, flagsAt + 1, Buffer.of(file.readUInt8(flagsAt) & ~hasXmpFlag))] : [];
  return [overwrite(4, 8, littleEndian(size - 8)), ...flags, ...removals];
}

function littleEndian(number: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(number);
  return bytes;
}
