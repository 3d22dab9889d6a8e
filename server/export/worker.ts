// The export's work on files, which runs in the pool's threads.
import { closeSync, copyFileSync, lstatSync, openSync, readSync, writeFileSync } from "node:fs";
import { orUndefined } from "../base/errors.js";
import type { Job } from "../base/worker-pool.js";
import { contentHash } from "./content-hash.js";

export type ExportContent = { readonly content: string | Uint8Array } | { readonly copyOf: string };

/** A file to write, unless its hash is `unless`. */
export type ExportWrite = ExportContent & { readonly target: string; readonly unless: string | undefined };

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

/** Gives each file's hash. */
export function writeFiles({ input }: Job<readonly ExportWrite[]>): string[] {
  return input.map((write) => {
    const hash = contentHash("copyOf" in write ? chunksOf(write.copyOf) : [write.content]);
    if (hash === write.unless) return hash;
    if ("copyOf" in write) copyFileSync(write.copyOf, write.target);
    else writeFileSync(write.target, write.content);
    return hash;
  });
}
