// The export's work on files, which runs in the pool's threads.
import { closeSync, copyFileSync, lstatSync, mkdirSync, openSync, readSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { hasCode, orUndefined } from "../base/errors.js";
import type { Job } from "../base/worker-pool.js";
import { contentHash } from "./content-hash.js";
import { invalidNameCodes } from "./invalid-names.js";

/** A file to write, unless its hash is `unless`. */
export type ExportWrite = { readonly target: string; readonly unless: string | undefined } & (
  | { readonly content: string | Uint8Array }
  | { readonly copyOf: string }
);

const chunk = Buffer.allocUnsafe(256 * 1024);

function* chunksOf(path: string): Generator<Buffer> {
  const file = openSync(path, "r");
  try {
    for (let length = readSync(file, chunk); length > 0; length = readSync(file, chunk))
      yield chunk.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

/** Undefined for whatever is not a readable, plain file. */
export function hashFiles({ input }: Job<readonly string[]>): (string | undefined)[] {
  return input.map((path) => orUndefined(() => (lstatSync(path).isFile() ? contentHash(chunksOf(path)) : undefined)));
}

/** Gives each file's hash, or undefined if the file system will not take its name. */
export function writeFiles({ input }: Job<readonly ExportWrite[]>): (string | undefined)[] {
  const folders = new Set<string>();
  return input.map((write) => {
    const { target, unless } = write;
    const source = "copyOf" in write ? write.copyOf : asBytes(write.content);
    const hash = contentHash(typeof source === "string" ? chunksOf(source) : [source]);
    if (hash === unless) return hash;
    try {
      if (!folders.has(dirname(target))) mkdirSync(dirname(target), { recursive: true });
      folders.add(dirname(target));
      if (typeof source === "string") copyFileSync(source, target);
      else writeFileSync(target, source);
      return hash;
    } catch (error) {
      if (hasCode(error, ...invalidNameCodes)) return undefined;
      throw error;
    }
  });
}

const asBytes = (content: string | Uint8Array): Uint8Array =>
  typeof content === "string" ? Buffer.from(content) : content;
