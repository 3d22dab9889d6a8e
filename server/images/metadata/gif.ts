import { type Removal, removal, trailer } from "./secrets.js";

const [extension, frame, endOfFile] = [0x21, 0x2c, 0x3b];
const [frameControl, application] = [0xf9, 0xff];
/** Looping, and the colour profile. */
const harmlessApplications = new Set(["NETSCAPE2.0", "ANIMEXTS1.0", "ICCRGBG1012"]);

const paletteLength = (flags: number): number => (flags & 0x80 ? 3 * 2 ** ((flags & 7) + 1) : 0);

export function gifRemovals(file: Buffer): Removal[] {
  const removals: Removal[] = [];
  for (let at = 13 + paletteLength(file.readUInt8(10)); at < file.length; ) {
    if (file[at] === endOfFile) return [...removals, ...trailer(file, at + 1)];
    if (file[at] === frame) {
      at = endOfBlocks(file, at + 11 + paletteLength(file.readUInt8(at + 9)));
      continue;
    }
    if (file[at] !== extension) throw new RangeError("an unknown block");
    const end = endOfBlocks(file, at + 2);
    const label = file[at + 1];
    const isHarmless =
      label === frameControl ||
      (label === application && harmlessApplications.has(file.toString("latin1", at + 3, at + 14)));
    if (!isHarmless) removals.push(removal(file, at, end));
    at = end;
  }
  return removals;
}

/** Each block starts with its length, and an empty one is the last. */
function endOfBlocks(file: Buffer, start: number): number {
  let at = start;
  while (file.readUInt8(at) > 0) at += 1 + file.readUInt8(at);
  return at + 1;
}
