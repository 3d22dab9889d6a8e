// TIFF's directories of tags, which are also what EXIF is made of.

interface TiffEntry {
  readonly tag: number;
  /** Where the entry itself lies. */
  readonly at: number;
  /** Where its value lies, which for a short one is inside the entry. */
  readonly start: number;
  readonly end: number;
  readonly unit: number;
}

export interface Directory {
  readonly start: number;
  readonly end: number;
  readonly entries: readonly TiffEntry[];
  /** Where the next one starts, or 0. */
  readonly next: number;
}

/** The bytes in one value, by the number of its type. */
const unitSizes = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

/** Every method throws a `RangeError` on reaching past the end. */
export class Directories {
  readonly #bytes: Buffer;
  readonly #isLittleEndian: boolean;
  /** The bytes in an offset: four, or eight in BigTIFF. */
  readonly #word: number;
  readonly #countLength: number;
  readonly #entryLength: number;
  readonly headerLength: number;
  readonly first: Directory;

  constructor(bytes: Buffer) {
    const order = bytes.toString("latin1", 0, 2);
    if (order !== "II" && order !== "MM") throw new RangeError("no byte order");
    this.#bytes = bytes;
    this.#isLittleEndian = order === "II";
    [this.#word, this.#countLength, this.#entryLength] = this.#number(2, 2) === 43 ? [8, 8, 20] : [4, 2, 12];
    this.headerLength = 2 * this.#word;
    this.first = this.at(this.#number(this.#word, this.#word));
  }

  at(start: number): Directory {
    const word = this.#word;
    const listStart = start + this.#countLength;
    const count = this.#number(start, this.#countLength);
    const listEnd = listStart + count * this.#entryLength;
    const next = this.#number(listEnd, word);
    const entries = Array.from({ length: count }, (_, index): TiffEntry => {
      const at = listStart + index * this.#entryLength;
      const unit = unitSizes[this.#number(at + 2, 2)] ?? 0;
      const length = unit * this.#number(at + 4, word);
      const valueAt = length > word ? this.#number(at + 4 + word, word) : at + 4 + word;
      return { tag: this.#number(at, 2), at, start: valueAt, end: valueAt + length, unit };
    });
    return { start, end: listEnd + word, entries, next };
  }

  /** The whole numbers under a tag; none if the directory lacks it. */
  numbers({ entries }: Directory, tag: number): number[] {
    const entry = entries.find((entry) => entry.tag === tag);
    if (!entry?.unit) return [];
    const { start, end, unit } = entry;
    if (end > this.#bytes.length) throw new RangeError("a value past the end");
    return Array.from({ length: (end - start) / unit }, (_, index) => this.#number(start + index * unit, unit));
  }

  /** The directory that a tag of the first one points to; none if it lacks the tag. */
  under(tag: number): Directory[] {
    const [start] = this.numbers(this.first, tag);
    return start === undefined ? [] : [this.at(start)];
  }

  /** The bytes of the same directory with only these entries. */
  rewritten({ end }: Directory, entries: readonly TiffEntry[]): Buffer {
    const count = Buffer.alloc(this.#countLength);
    count.writeUInt16LE(entries.length);
    return Buffer.concat([
      this.#isLittleEndian ? count : count.reverse(),
      ...entries.map(({ at }) => this.#bytes.subarray(at, at + this.#entryLength)),
      this.#bytes.subarray(end - this.#word, end),
    ]);
  }

  #number(at: number, length: number): number {
    const bytes = this.#bytes;
    if (length === 8) return Number(this.#isLittleEndian ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at));
    return this.#isLittleEndian ? bytes.readUIntLE(at, length) : bytes.readUIntBE(at, length);
  }
}
