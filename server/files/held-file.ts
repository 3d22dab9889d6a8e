import { appendFileSync, closeSync, fstatSync, openSync, readSync } from "node:fs";

const chunkBytes = 1024 * 1024;

/** A file that is held open, so that it can still be read once it has been replaced or removed. */
export class HeldFile {
  /** The file's bytes when it was opened. A bulky file has none here, and is compared by its size and time. */
  readonly bytes: Buffer | undefined;
  readonly inode: number;
  readonly #descriptor: number;
  readonly #mark: string;

  constructor(path: string, isBulky: boolean) {
    this.#descriptor = openSync(path, "r");
    this.inode = fstatSync(this.#descriptor).ino;
    this.#mark = this.#presentMark();
    this.bytes = isBulky ? undefined : this.read();
  }

  isUnchanged(): boolean {
    return this.bytes ? this.read().equals(this.bytes) : this.#presentMark() === this.#mark;
  }

  read(start = 0, length = fstatSync(this.#descriptor).size): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(this.#descriptor, bytes, 0, length, start));
  }

  /** Appends this file's present content to another file. */
  appendTo(path: string): void {
    for (let start = 0; start < fstatSync(this.#descriptor).size; start += chunkBytes)
      appendFileSync(path, this.read(start, chunkBytes));
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #presentMark(): string {
    const { size, mtimeMs } = fstatSync(this.#descriptor);
    return `${size} ${mtimeMs}`;
  }
}
