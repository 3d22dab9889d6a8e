import { existsSync } from "node:fs";
import { join } from "node:path";
import { literalPath } from "./listing.js";
import { gitRecords } from "./process.js";
import type { Repository } from "./repository.js";

export interface Submodule {
  /** Relative to the top of the working tree. */
  readonly path: string;
  /** The commit that the repository above records for it. */
  readonly commit: string;
}

/** The submodules of a commit. It starts no git for a repository that has none. */
export async function listSubmodules({ root }: Repository, head: string): Promise<Submodule[]> {
  if (!existsSync(join(root, ".gitmodules"))) return [];
  const query = ["config", "-z", "--file", ".gitmodules", "--get-regexp", "^submodule\\..*\\.path$"];
  const paths = (await gitRecords(root, query, { allow: [1] })).map((line) => line.slice(line.indexOf("\n") + 1));
  if (paths.length === 0) return [];
  const entries = await gitRecords(root, ["ls-tree", "-z", head, "--", ...paths.map(literalPath)]);
  return entries.flatMap((entry) => {
    const [, commit, path] = /^160000 commit (\w+)\t(.*)$/s.exec(entry) ?? [];
    return commit && path ? [{ path, commit }] : [];
  });
}
