import { randomUUID } from "node:crypto";
import { appendFileSync, createReadStream, createWriteStream, mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { hasCode } from "../base/errors.js";
import { writeWhole } from "../base/whole-files.js";
import { limits } from "../content/limits.js";
import { statOf } from "./blog-folder.js";
import { foldersUpFrom, parentOf } from "./file-paths.js";
import { HeldFile } from "./held-file.js";
import { isAttachment } from "./layout.js";
import { removeWithEmptyFolders } from "./remove-file.js";

/** The content that a file of the blog has now, for one that is not worth holding in memory. */
export interface FileOnDisk {
  /** An absolute path. */
  readonly path: string;
  readonly size: number;
}

/** New content for some files; null deletes one. */
export type FileWrites = ReadonlyMap<string, Buffer | FileOnDisk | null>;

/** A film or a photo, or anything else that loading a site never reads. */
export const isBulky = (file: string, size: number): boolean =>
  size > (isAttachment(file) ? 256 * 1024 : limits.themeFileBytes);

/** Thrown when another program has changed a file since it was opened for replacing. */
export class ChangedFileError extends Error {}

interface Held {
  readonly path: string;
  readonly content: Buffer | FileOnDisk | null;
  /** Null if there was no such file. */
  readonly original: HeldFile | null;
  /** The temporary file that a `FileOnDisk` has been copied to. */
  copy?: string;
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

  async hold(files: FileWrites): Promise<void> {
    for (const [path, content] of files) {
      const stats = statOf(join(this.#root, path));
      const original = stats ? new HeldFile(join(this.#root, path), isBulky(path, stats.size)) : null;
      this.#held.push({ path, content, original });
    }
    // The copies are made first, since copying is slow, and a moved file may be removed before its new place is
    // written.
    for (const file of this.#held) {
      if (!file.content || Buffer.isBuffer(file.content) || file.content.path === join(this.#root, file.path)) continue;
      const above = foldersUpFrom(parentOf(file.path)).map((folder) => join(this.#root, folder));
      const nearest = above.find((folder) => statOf(folder)?.isDirectory()) ?? this.#root;
      file.copy = join(this.#scratchFor(nearest) ?? nearest, `.donabe-${randomUUID()}`);
      // The bytes are streamed, since `copyFile` would keep the original's permissions, and git is told of a plain
      // file.
      await pipeline(createReadStream(file.content.path), createWriteStream(file.copy)).catch((error) => {
        throw hasCode(error, "ENOENT") ? new ChangedFileError(file.path) : error;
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
        const { path, content, original, copy } = file;
        const check = (): void => this.#requireUnchanged(file);
        if (copy) this.#moveIn(copy, path, check);
        else if (content === null || (Buffer.isBuffer(content) && !original?.bytes?.equals(content)))
          this.#replace(path, content, check);
        else continue;
        this.#replaced.push(file);
      }
    } catch (error) {
      for (const { path, original } of this.#replaced) this.#replace(path, original);
      this.#replaced = [];
      throw error;
    }
  }

  /**
   * Keeps whatever was written to the old files in the very moment of their replacement. Added lines go to the end of the
   * new file, and any other text into a copy beside it. Gives the copies.
   */
  rescueLateWrites(): string[] {
    return this.#replaced.flatMap(({ path, content, original }) => {
      if (!original || original.isUnchanged()) return [];
      const { bytes } = original;
      if (content && bytes && original.read(0, bytes.length).equals(bytes)) {
        appendFileSync(join(this.#root, path), original.read().subarray(bytes.length));
        return [];
      }
      // A name that ends in a tilde is never served.
      const copy = `${path}.${Date.now()}~`;
      this.#replace(copy, original);
      return copy;
    });
  }

  close(): void {
    for (const { original, copy } of this.#held.splice(0)) {
      original?.close();
      if (copy) rmSync(copy, { force: true });
    }
  }

  #requireUnchanged({ path, original }: Held): void {
    const stats = statOf(join(this.#root, path));
    if (!(original ? original.isUnchanged() && stats?.ino === original.inode : !stats))
      throw new ChangedFileError(path);
  }

  /** A file can be renamed only within one disk. */
  #scratchFor(folder: string): string | undefined {
    return this.#scratch && statOf(this.#scratch)?.dev === statOf(folder)?.dev ? this.#scratch : undefined;
  }

  /** `check` runs just before the file is replaced, and stops the replacement by throwing. */
  #replace(path: string, content: Buffer | HeldFile | null, check = (): void => {}): void {
    if (!content) {
      check();
      removeWithEmptyFolders(this.#root, path);
      return;
    }
    const target = join(this.#root, path);
    mkdirSync(dirname(target), { recursive: true });
    const putInPlace = (temporary: string): void => {
      if (content instanceof HeldFile) content.appendTo(temporary);
      this.#moveIn(temporary, path, check);
    };
    const options = { mode: statOf(target)?.mode, scratch: this.#scratchFor(dirname(target)), putInPlace };
    writeWhole(target, content instanceof HeldFile ? "" : content, options);
  }

  #moveIn(temporary: string, path: string, check: () => void): void {
    mkdirSync(dirname(join(this.#root, path)), { recursive: true });
    check();
    renameSync(temporary, join(this.#root, path));
  }
}
