import type { Splice } from "./splices.js";

const [extension, frame, endOfFile] = [0x21, 0x2c, 0x3b];
const [frameControl, application] = [0xf9, 0xff];
/** The application extensions that stay, which hold the looping of an animation and the colour profile. */
const harmlessApplications = new Set(["NETSCAPE2.0", "ANIMEXTS1.0", "ICCRGBG1012"]);

const paletteLength = (flags: number): number => (flags & 0x80 ? 3 * 2 ** ((flags & 7) + 1) : 0);

export function* gifRemovals(file: Buffer): Generator<Splice> {
  for (let start = 13 + paletteLength(file.readUInt8(10)), end = 0; start < file.length; start = end) {
    if (file[start] === endOfFile) return yield { start: start + 1, end: file.length };
    if (file[start] === frame) end = endOfBlocks(file, start + 11 + paletteLength(file.readUInt8(start + 9)));
    else if (file[start] === extension) {
      end = endOfBlocks(file, start + 2);
      const [label, name] = [file[start + 1], file.toString("latin1", start + 3, start + 14)];
      const isHarmless = label === frameControl || (label === application && harmlessApplications.has(name));
      if (!isHarmless) yield { start, end };
    } else throw new RangeError("an unknown block");
  }
}

/** Each block starts with its length, and an empty one is the last. */
function endOfBlocks(file: Buffer, start: number): number {
  let at = start;
  while (file.readUInt8(at) > 0) at += 1 + file.readUInt8(at);
  return at + 1;
}
