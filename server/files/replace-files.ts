import { appendFileSync, closeSync, fstatSync, mkdirSync, openSync, readSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeWhole } from "../base/whole-files.js";
import { statOf } from "./blog-folder.js";
import { removeWithEmptyFolders } from "./remove-file.js";

/** New content for some files; null deletes one. */
export type FileWrites = ReadonlyMap<string, Buffer | null>;

/** A file is no longer as it was when it was taken in hand. */
export class ChangedFileError extends Error {}

interface Held {
  readonly path: string;
  readonly bytes: Buffer | null;
  /** Null if there was no such file. */
  readonly original: { readonly descriptor: number; readonly bytes: Buffer } | null;
}

function readAll(descriptor: number): Buffer {
  const bytes = Buffer.allocUnsafe(fstatSync(descriptor).size);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, 0));
}

/**
 * Replaces files that another program may be writing to. No lock would stop such a program, so each file is held open:
 * it is compared just before it is replaced, and what still reaches the old one after that can be read from it.
 */
export class Replacement {
  readonly #root: string;
  readonly #scratch: string | undefined;
  readonly #held: Held[] = [];
  #replaced: Held[] = [];

  /** `scratch` is a folder for temporary files, which otherwise lie beside their targets. */
  constructor(root: string, scratch: string | undefined) {
    this.#root = root;
    this.#scratch = scratch;
  }

  hold(files: FileWrites): void {
    for (const [path, bytes] of files) {
      const descriptor = statOf(join(this.#root, path)) && openSync(join(this.#root, path), "r");
      this.#held.push({
        path,
        bytes,
        original: descriptor === undefined ? null : { descriptor, bytes: readAll(descriptor) },
      });
    }
  }

  requireUnchanged(): void {
    for (const file of this.#held) this.#requireUnchanged(file);
  }

  /** Writes all of the files or none. */
  apply(): void {
    try {
      for (const file of this.#held) {
        if (file.original && file.bytes?.equals(file.original.bytes)) continue;
        this.#replace(file.path, file.bytes, () => this.#requireUnchanged(file));
        this.#replaced.push(file);
      }
    } catch (error) {
      for (const { path, original } of this.#replaced) this.#replace(path, original && readAll(original.descriptor));
      this.#replaced = [];
      throw error;
    }
  }

  /**
   * Keeps whatever was written to the old files in the very moment of their replacement. Added lines go to the end of the
   * new file, and any other text into a copy beside it. Gives the copies.
   */
  rescueLateWrites(): string[] {
    return this.#replaced.flatMap(({ path, bytes, original }) => {
      const late = original && readAll(original.descriptor);
      if (!late || late.equals(original.bytes)) return [];
      const { length } = original.bytes;
      if (bytes && late.subarray(0, length).equals(original.bytes)) {
        appendFileSync(join(this.#root, path), late.subarray(length));
        return [];
      }
      // A name that ends in a tilde is never served.
      const copy = `${path}.${Date.now()}~`;
      this.#replace(copy, late);
      return copy;
    });
  }

  close(): void {
    for (const { original } of this.#held.splice(0)) if (original) closeSync(original.descriptor);
  }

  #requireUnchanged({ path, original }: Held): void {
    const isSame = original
      ? readAll(original.descriptor).equals(original.bytes) &&
        statOf(join(this.#root, path))?.ino === fstatSync(original.descriptor).ino
      : !statOf(join(this.#root, path));
    if (!isSame) throw new ChangedFileError(path);
  }

  /** `check` runs at the last moment. */
  #replace(path: string, bytes: Buffer | null, check = (): void => {}): void {
    if (!bytes) {
      check();
      removeWithEmptyFolders(this.#root, path);
      return;
    }
    const target = join(this.#root, path);
    mkdirSync(dirname(target), { recursive: true });
    const isSameDisk = this.#scratch && statOf(this.#scratch)?.dev === statOf(dirname(target))?.dev;
    const putInPlace = (temporary: string): void => {
      check();
      renameSync(temporary, target);
    };
    writeWhole(target, bytes, {
      mode: statOf(target)?.mode,
      scratch: isSameDisk ? this.#scratch : undefined,
      putInPlace,
    });
  }
}
