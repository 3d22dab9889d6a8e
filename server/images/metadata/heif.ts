// AVIF and HEIC. Their orientation and colour profile are properties of the picture, apart from its EXIF and XMP items.
import { type Box, boxesIn, emptied } from "./boxes.js";
import { isHarmlessExif, orientationOnly } from "./exif.js";
import { overwrite, type Splice } from "./splices.js";

const pictureBoxes = new Set(["ftyp", "meta", "moov", "mdat"]);
/** A `jpeg` item is a whole file, which can have metadata of its own. */
const metadataItems = new Set(["Exif", "mime", "uri ", "jpeg"]);
const emptyXmp = Buffer.from('<x:xmpmeta xmlns:x="adobe:ns:meta/"/>');

export function heifRemovals(file: Buffer): Splice[] {
  const all = boxesIn(file, 0, file.length);
  const boxes = all.slice(0, all.findLastIndex(({ kind }) => pictureBoxes.has(kind)) + 1);
  const end = boxes.at(-1)?.end ?? 0;
  if (!boxes.some(({ kind }) => kind === "meta" || kind === "moov")) throw new RangeError("no picture");
  const inside = boxes.flatMap((box) => (pictureBoxes.has(box.kind) ? removalsIn(file, box) : emptied(file, box)));
  // The tracks of an animation name the same items as its still picture.
  const distinct = new Map(inside.map((one) => [one.start, one]));
  return [...distinct.values(), { start: end, end: file.length }];
}

function removalsIn(file: Buffer, box: Box): Splice[] {
  if (["udta", "uuid", "xml "].includes(box.kind)) return [emptied(file, box)];
  if (!["meta", "moov", "trak"].includes(box.kind)) return [];
  const children = boxesIn(file, box.content + (box.kind === "meta" ? 4 : 0), box.end);
  if (children.at(-1)?.end !== box.end) throw new RangeError("a damaged box");
  return [...itemRemovals(file, children), ...children.flatMap((child) => removalsIn(file, child))];
}

function itemRemovals(file: Buffer, boxes: readonly Box[]): Splice[] {
  const [info, locations, data] = ["iinf", "iloc", "idat"].map((name) => boxes.find(({ kind }) => kind === name));
  if (!info || !locations) return [];
  const types = itemTypes(file, info);
  return extentsIn(file, locations).flatMap(({ id, method, offset, length }) => {
    const type = types.get(id) ?? "mime";
    if (!metadataItems.has(type)) return [];
    const start = offset + (method === 1 ? (data?.content ?? Infinity) : 0);
    const end = start + length;
    if (type === "jpeg" || method > 1 || length === 0 || end > file.length)
      throw new RangeError("an item out of reach");
    if (type !== "Exif") return overwrite(start, end, emptyXmp, 0x20);
    // The first four bytes of an EXIF item only give the offset of its tags, so they are skipped.
    const exif = file.subarray(start + 4, end);
    return isHarmlessExif(exif) ? [] : overwrite(start, end, Buffer.concat([Buffer.alloc(4), orientationOnly(exif)]));
  });
}

function itemTypes(file: Buffer, { content, end }: Box): Map<number, string> {
  const entries = boxesIn(file, content + (file[content] === 0 ? 6 : 8), end);
  return new Map(
    entries.map(({ content: at }) => {
      const version = file.readUInt8(at);
      if (version < 2) throw new RangeError("an item without a type");
      const idLength = version === 2 ? 2 : 4;
      return [file.readUIntBE(at + 4, idLength), file.toString("latin1", at + 6 + idLength, at + 10 + idLength)];
    }),
  );
}

interface Extent {
  readonly id: number;
  /** 0 counts from the start of the file, and 1 from that of the `idat` box. */
  readonly method: number;
  readonly offset: number;
  readonly length: number;
}

/** Reads the `iloc` box, as ISO/IEC 14496-12 lays it out. */
function extentsIn(file: Buffer, { content, end }: Box): Extent[] {
  let at = content;
  const take = (length: number): number => {
    at += length;
    if (at > end) throw new RangeError("a damaged box");
    return file.subarray(at - length, at).reduce((number, byte) => number * 256 + byte, 0);
  };
  const version = take(4) >>> 24;
  const sizes = take(2);
  const [offsetSize, lengthSize, baseSize] = [sizes >> 12, (sizes >> 8) & 15, (sizes >> 4) & 15];
  const idSize = version < 2 ? 2 : 4;
  const extents: Extent[] = [];
  for (let items = take(idSize); items > 0; items--) {
    const id = take(idSize);
    const method = version > 0 ? take(2) & 15 : 0;
    take(2);
    const base = take(baseSize);
    const count = take(2);
    if (count > 1 && lengthSize === 0) throw new RangeError("extents without lengths");
    for (let index = 0; index < count; index++) {
      take(version > 0 ? sizes & 15 : 0);
      extents.push({ id, method, offset: base + take(offsetSize), length: take(lengthSize) });
    }
  }
  return extents;
}
