// The container of AVIF, HEIC, JPEG XL and JPEG 2000. It points into itself, so its metadata is overwritten in place.
import { overwrite, type Splice } from "./splices.js";

export interface Box {
  readonly kind: string;
  readonly start: number;
  /** Where its content starts. */
  readonly content: number;
  readonly end: number;
}

/** Stops at the first thing that is no box. */
export function boxesIn(file: Buffer, from: number, to: number): Box[] {
  const boxes: Box[] = [];
  for (let start = from; start + 8 <= to; ) {
    const stated = file.readUInt32BE(start);
    const content = start + (stated === 1 ? 16 : 8);
    const end = stated === 0 ? to : start + (stated === 1 ? Number(file.readBigUInt64BE(start + 8)) : stated);
    if (end < content || end > to) break;
    boxes.push({ kind: file.toString("latin1", start + 4, start + 8), start, content, end });
    start = end;
  }
  return boxes;
}

/** Makes it an empty box of the kind that readers skip. */
export function emptied(file: Buffer, { start, content, end }: Box): Splice {
  const header = Buffer.from(file.subarray(start, content));
  header.write("free", 4);
  return overwrite(start, end, header);
}

const pictureBoxes = new Set(["JXL ", "jP  ", "ftyp", "jxll", "jxli", "jxlc", "jxlp", "rreq", "jp2h", "jp2c"]);

/** The splices that empty the metadata boxes of a JPEG XL or JPEG 2000 file. */
export function boxedRemovals(file: Buffer): Splice[] {
  const boxes = boxesIn(file, 0, file.length);
  if (boxes.at(-1)?.end !== file.length) throw new RangeError("a damaged box");
  return boxes.filter(({ kind }) => !pictureBoxes.has(kind)).map((box) => emptied(file, box));
}
