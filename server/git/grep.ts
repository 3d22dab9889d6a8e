import { setPriority } from "node:os";
import { orUndefined } from "../base/errors.js";
import { gitRecords } from "./process.js";

/**
 * Tracked files under `folder` that match every one of `patterns`, which are Perl's and match bytes; relative to `dir`.
 * It reads the working tree, which is several times faster than reading a commit.
 */
export function grepFiles(
  dir: string,
  folder: string,
  extensions: readonly string[],
  patterns: readonly string[],
): Promise<string[]> {
  const options = ["--no-recurse-submodules", "--no-full-name", "--no-color", "-l", "-z", "-P"];
  // `--all-match` makes git search every file twice, so it is passed only when it is needed.
  if (patterns.length > 1) options.push("--all-match");
  const prefix = folder ? `${folder.replace(/[\\*?[]/g, "\\$&")}/` : "";
  const paths = extensions.map((ending) => `:(icase)${prefix}*${ending}`);
  const args = ["grep", ...options, "-f", "-", "--", ...paths];
  return gitRecords({ root: dir, onSpawn: yieldToReaders }, args, { input: `${patterns.join("\n")}\n`, allow: [1] });
}

/**
 * Lowers the priority of `git grep`, which uses every core, so that a flood of searches does not slow the pages down.
 */
function yieldToReaders(pid: number): void {
  // It may have ended already, or the system may not allow this.
  orUndefined(() => setPriority(pid, 10));
}
