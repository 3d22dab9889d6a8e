import { closeSync, openSync, readSync } from "node:fs";
import { constants, gunzipSync } from "node:zlib";
import { orUndefined } from "../base/errors.js";
import type { FileInfo } from "./tree.js";

/** The first entry of a backup. */
export const manifestFile = "donabe-backup.json";

/** Whether a file starts as a backup does. Only its first bytes are read. */
export function looksLikeBackup(path: string): boolean {
  const start = orUndefined(() => {
    const [descriptor, bytes] = [openSync(path, "r"), Buffer.alloc(1024)];
    try {
      return gunzipSync(bytes.subarray(0, readSync(descriptor, bytes)), { finishFlush: constants.Z_SYNC_FLUSH });
    } finally {
      closeSync(descriptor);
    }
  });
  return start?.toString("latin1", 0, manifestFile.length + 1) === `${manifestFile}\0`;
}

const verdicts = new WeakMap<FileInfo, boolean>();

/**
 * Whether a file of the blog is a backup. Posts, pictures and the like are too many to open, so their ending decides.
 */
export function isBackup(dir: string, file: string, info: FileInfo): boolean {
  if (/\.(mdx?|markdown|html|css|js|png|jpe?g|gif|webp|avif|svg)$/i.test(file)) return false;
  const verdict = verdicts.get(info) ?? looksLikeBackup(`${dir}/${file}`);
  verdicts.set(info, verdict);
  return verdict;
}
