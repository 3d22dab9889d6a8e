import type { TreeEntry } from "./checkout.js";
import { gitRecords } from "./process.js";
import type { Repository } from "./repository.js";

export const literalPath = (path: string): string => `:(literal)${path || "."}`;

/**
 * Files under `paths` that git does not ignore, committed or not, relative to `dir`. Each follows a letter and a space;
 * `H` marks the tracked ones that git reads from the working tree.
 */
export function listUnignored(dir: string, paths: readonly string[]): Promise<string[]> {
  return gitRecords(dir, ["ls-files", "-z", "-v", "-c", "-o", "--exclude-standard", "--", ...paths.map(literalPath)]);
}

/** What a commit has at `paths`, or else every file in it. */
export async function listTree(
  repository: Repository,
  commit: string,
  paths?: readonly string[],
): Promise<Map<string, TreeEntry>> {
  const args = paths ? [commit, "--", ...paths.map(literalPath)] : ["-r", commit];
  const entries = new Map<string, TreeEntry>();
  for (const record of await gitRecords(repository, ["ls-tree", "-z", ...args])) {
    const tab = record.indexOf("\t");
    entries.set(record.slice(tab + 1), {
      mode: record.slice(0, 6),
      blob: record.slice(record.lastIndexOf(" ", tab) + 1, tab),
    });
  }
  return entries;
}

/** The untracked files below `dir` that these lines of a `.gitignore` in it would name. */
export function listUntrackedMatching(dir: string, patterns: readonly string[]): Promise<string[]> {
  return gitRecords(dir, ["ls-files", "-z", "-o", "-i", ...patterns.map((pattern) => `--exclude=${pattern}`)]);
}
