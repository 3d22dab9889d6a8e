// Reading every file of an earlier export takes longer than exporting again, so one is trusted while it keeps its mark.

import { lstatSync } from "node:fs";
import { orUndefined } from "../base/errors.js";

/** A file's hash, and its mark when it had that hash. */
export type SeenFile = readonly [hash: string, mark: string];

/** Changes with every write. Undefined for what is no plain file, and empty where times are too coarse to tell. */
export function markOf(path: string): string | undefined {
  const stats = orUndefined(() => lstatSync(path));
  if (!stats?.isFile()) return undefined;
  return stats.ctimeMs % 1000 === 0 ? "" : `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
}
