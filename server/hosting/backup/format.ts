// A backup is a tar file, compressed with gzip, whose checksum finds damage. It holds the manifest, then the blog's folder.

import * as z from "zod";

export const backupFormat = 1;
export const blogEntry = "blog";

export const staysInside = (path: string): boolean => !path.startsWith("/") && !path.split("/").includes("..");

export const manifestSchema = z.object({
  format: z.literal(backupFormat),
  /** Where the blog lies in its repository; "" at the top. */
  folder: z.string().refine(staysInside),
  /** The file that `--config` named, from the top. */
  config: z.string().refine(staysInside).optional(),
  /** A sentence for each thing that could not be copied. */
  lacks: z.array(z.string()),
});
export type BackupManifest = z.infer<typeof manifestSchema>;
