// The export's work on files, which runs in the pool's threads.

import { closeSync, copyFileSync, openSync, readSync, writeFileSync } from "node:fs";
import { orUndefined } from "../base/errors.js";
import type { Job } from "../base/worker-pool.js";
import { contentHash, hashOfChunks } from "./content-hash.js";
import type { SeenFile } from "./file-marks.js";
import { markOf } from "./file-marks.js";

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

/**
 * Gives each file's hash and mark, and reads only the files whose mark has changed since they were last seen. It gives
 * undefined for whatever is not a readable, plain file.
 */
export function lookAtFiles({
  input,
}: Job<readonly (readonly [string, SeenFile | undefined])[]>): (SeenFile | undefined)[] {
  return input.map(([path, seen]) => {
    const mark = markOf(path);
    if (mark && mark === seen?.[1]) return seen;
    return mark === undefined ? undefined : orUndefined(() => [hashOfChunks(chunksOf(path)), mark]);
  });
}

/** Gives each file's hash. */
export function writeFiles({ input }: Job<readonly ExportWrite[]>): string[] {
  return input.map((write) => {
    const hash = "copyOf" in write ? hashOfChunks(chunksOf(write.copyOf)) : contentHash(write.content);
    if (hash === write.unless) return hash;
    if ("copyOf" in write) copyFileSync(write.copyOf, write.target);
    else writeFileSync(write.target, write.content);
    return hash;
  });
}
