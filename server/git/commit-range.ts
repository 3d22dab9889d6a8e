import { gitLine, gitRecords, runGit } from "./process.js";
import type { Repository } from "./repository.js";

interface TouchedPath {
  readonly path: string;
  /** Whether it was or becomes a symbolic link or a submodule. */
  readonly isLink: boolean;
}

/**
 * Every path that any commit of a range changes, even one that a later commit changes back. A move counts at both ends,
 * and a merge for what none of its parents has.
 */
export async function pathsTouchedBy(repository: Repository, range: readonly string[]): Promise<TouchedPath[]> {
  const { output: input } = await runGit(repository, ["rev-list", ...range, "--"]);
  const compared = ["--stdin", "-r", "-c", "--root", "--no-renames", "--ignore-submodules=none"];
  const records = await gitRecords(repository, ["diff-tree", ...compared, "--raw", "-z", "--no-commit-id"], { input });
  return Array.from({ length: records.length / 2 }, (_, index) => ({
    path: records[2 * index + 1] ?? "",
    isLink: /[: ]1[26]0000 /.test(records[2 * index] ?? ""),
  }));
}

/** The values of one trailer in a commit's message. */
export async function trailersOf(repository: Repository, commit: string, key: string): Promise<string[]> {
  const format = `--format=%(trailers:key=${key},valueonly,unfold)`;
  return (await gitLine(repository, ["log", "-1", format, commit, "--"])).split("\n").filter(Boolean);
}
