import { type Environment, gitRecords } from "./process.js";
import type { Repository } from "./repository.js";

export const literalPath = (path: string): string => `:(literal)${path || "."}`;

/**
 * Files under `paths` that git does not ignore, committed or not, relative to `dir`. Each follows a letter and a space;
 * `H` marks the tracked ones that git reads from the working tree.
 */
export function listUnignored(dir: string, paths: readonly string[]): Promise<string[]> {
  return gitRecords(dir, ["ls-files", "-z", "-v", "-c", "-o", "--exclude-standard", "--", ...paths.map(literalPath)]);
}

/** The blob at each path of a commit. */
export async function listTree(
  repository: Repository,
  commit: string,
  env?: Environment,
): Promise<Map<string, string>> {
  const blobs = new Map<string, string>();
  for (const record of await gitRecords(repository.root, ["ls-tree", "-r", "-z", commit], { env })) {
    const tab = record.indexOf("\t");
    blobs.set(record.slice(tab + 1), record.slice(record.lastIndexOf(" ", tab) + 1, tab));
  }
  return blobs;
}

/** The untracked files below `dir` that these lines of a `.gitignore` in it would name. */
export function listUntrackedMatching(dir: string, patterns: readonly string[]): Promise<string[]> {
  return gitRecords(dir, ["ls-files", "-z", "-o", "-i", ...patterns.map((pattern) => `--exclude=${pattern}`)]);
}
