import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { orUndefined } from "../base/errors.js";
import { writeWhole } from "../base/whole-files.js";
import { type Repository, statePath } from "./repository.js";

/** Where an entry lies in its file. */
interface EntryRange {
  readonly start: number;
  readonly length: number;
}

/** A key's first two hex digits name its file. With 256 files of 1 MiB at most, the cache is limited to 256 MiB. */
const fileOf = (key: string): string => key.slice(0, 2);
const fileBytes = 1024 * 1024;
const hashLength = 40;
const newline = 10;

const checksum = (key: string, value: Buffer): string => createHash("sha1").update(key).update(value).digest("hex");

/**
 * One-line texts in the git directory, each under a SHA-1 in hex. It only saves time: nothing here is ever an error.
 *
 * Creating a file costs far more than adding to one, so entries share files, as lines of key, checksum and text.
 * Processes need no lock: whatever one does to another's file, a line that fails its checksum is just a miss.
 */
export class KeyedCache {
  readonly #gitDir: string;
  readonly #folder: string;
  readonly #places = new Map<string, Map<string, EntryRange>>();

  constructor(repository: Repository, name: string) {
    this.#gitDir = repository.gitDir;
    this.#folder = statePath(repository, `cache/${name}`);
  }

  get exists(): boolean {
    return existsSync(this.#folder);
  }

  has(key: string): boolean {
    return this.#placesIn(fileOf(key)).has(key);
  }

  get(key: string): string | undefined {
    const place = this.#placesIn(fileOf(key)).get(key);
    if (!place) return undefined;
    const line = orUndefined(() => readRange(join(this.#folder, fileOf(key)), place)) ?? Buffer.alloc(0);
    const value = line.subarray(2 * hashLength);
    if (line.toString("latin1", hashLength, 2 * hashLength) === checksum(key, value)) return value.toString();
    // Another process may have trimmed the file.
    this.#places.delete(fileOf(key));
    return undefined;
  }

  set(key: string, text: string): void {
    const value = Buffer.from(text);
    // The line break comes first, so that a line that was cut off does not spoil the next.
    const line = Buffer.concat([Buffer.from(`\n${key}${checksum(key, value)}`), value]);
    if (line.length > fileBytes) return;
    const name = fileOf(key);
    const size = orUndefined(() => {
      const file = this.#openToAdd(name);
      try {
        writeSync(file, line);
        return fstatSync(file).size;
      } finally {
        closeSync(file);
      }
    });
    if (size === undefined) return;
    this.#places.get(name)?.set(key, { start: size - line.length + 1, length: line.length - 1 });
    if (size > fileBytes) this.#trim(name, Math.max(line.length, fileBytes * 0.75));
  }

  #openToAdd(name: string): number {
    const open = (): number => openSync(`${this.#folder}/${name}`, "a");
    const file = orUndefined(open);
    // The cache's folder is made only if the git directory exists, so that a deleted git directory is not made again.
    if (file === undefined && existsSync(this.#gitDir)) mkdirSync(this.#folder, { recursive: true });
    return file ?? open();
  }

  #placesIn(name: string): Map<string, EntryRange> {
    const known = this.#places.get(name);
    if (known) return known;
    const places = new Map<string, EntryRange>();
    const bytes = this.#bytesOf(name);
    for (let start = 0, end = 0; start < bytes.length; start = end + 1) {
      end = bytes.indexOf(newline, start);
      if (end < 0) end = bytes.length;
      if (end - start > 2 * hashLength)
        places.set(bytes.toString("latin1", start, start + hashLength), { start, length: end - start });
    }
    this.#places.set(name, places);
    return places;
  }

  /** Keeps the newest lines. */
  #trim(name: string, keptBytes: number): void {
    const bytes = this.#bytesOf(name);
    const path = join(this.#folder, name);
    this.#places.delete(name);
    try {
      writeWhole(path, bytes.subarray(bytes.indexOf(newline, Math.max(0, bytes.length - keptBytes))));
    } catch {
      orUndefined(() => rmSync(path));
    }
  }

  #bytesOf(name: string): Buffer {
    return orUndefined(() => readFileSync(join(this.#folder, name))) ?? Buffer.alloc(0);
  }
}

function readRange(path: string, { start, length }: EntryRange): Buffer {
  const file = openSync(path, "r");
  try {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(file, bytes, 0, length, start));
  } finally {
    closeSync(file);
  }
}
