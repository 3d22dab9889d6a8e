import { type Environment, gitLine, gitRecords, runGit } from "./process.js";
import type { Repository } from "./repository.js";

export interface TouchedPath {
  readonly path: string;
  /** Whether it was or becomes a symbolic link or a submodule. */
  readonly isLink: boolean;
}

/**
 * Every path that any commit of a range changes, even one that a later commit changes back. A move counts at both ends,
 * and a merge for what none of its parents has.
 */
export async function pathsTouchedBy(
  { root }: Repository,
  range: readonly string[],
  env?: Environment,
): Promise<TouchedPath[]> {
  const { output: input } = await runGit(root, ["rev-list", ...range, "--"], { env });
  const form = [
    "--stdin",
    "-r",
    "-c",
    "--root",
    "--raw",
    "-z",
    "--no-renames",
    "--no-commit-id",
    "--ignore-submodules=none",
  ];
  const records = await gitRecords(root, ["diff-tree", ...form], { input, env });
  return Array.from({ length: records.length / 2 }, (_, index) => ({
    path: records[2 * index + 1] ?? "",
    isLink: /[: ]1[26]0000 /.test(records[2 * index] ?? ""),
  }));
}

/** The values of one trailer in a commit's message. */
export async function trailersOf(
  { root }: Repository,
  commit: string,
  key: string,
  env?: Environment,
): Promise<string[]> {
  const format = `--format=%(trailers:key=${key},valueonly,unfold)`;
  const args = ["log", "-1", format, commit, "--"];
  return (await gitLine(root, args, { env })).split("\n").filter(Boolean);
}
