// A backup is a tar file, compressed with gzip, whose checksum finds damage. It holds the manifest, then the blog's folder.

import { closeSync, openSync, readSync } from "node:fs";
import { constants, gunzipSync } from "node:zlib";
import * as z from "zod";
import { orUndefined } from "../../base/errors.js";

export const backupFormat = 1;
export const manifestFile = "donabe-backup.json";
export const blogEntry = "blog";

export const staysInside = (path: string): boolean => !path.startsWith("/") && !path.split("/").includes("..");

export const manifestSchema = z.object({
  format: z.literal(backupFormat),
  /** Where the blog lies in its repository; "" at the top. */
  folder: z.string().refine(staysInside),
  /** The file that `--config` named, from the top. */
  config: z.string().refine(staysInside).optional(),
});
export type BackupManifest = z.infer<typeof manifestSchema>;

/** Goes by the first bytes alone. */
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
