import { existsSync } from "node:fs";
import { join } from "node:path";
import { listTree } from "./listing.js";
import { gitRecords } from "./process.js";
import type { Repository } from "./repository.js";

export interface Submodule {
  /** Relative to the top of the working tree. */
  readonly path: string;
  /** The commit that the repository above records for it. */
  readonly commit: string;
}

/** The submodules of a commit. It starts no git for a repository that has none. */
export async function listSubmodules(repository: Repository, head: string): Promise<Submodule[]> {
  if (!existsSync(join(repository.root, ".gitmodules"))) return [];
  const query = ["config", "-z", "--file", ".gitmodules", "--get-regexp", "^submodule\\..*\\.path$"];
  const paths = (await gitRecords(repository, query, { allow: [1] })).map((line) => line.slice(line.indexOf("\n") + 1));
  if (paths.length === 0) return [];
  const entries = await listTree(repository, head, paths);
  return [...entries].flatMap(([path, { mode, blob }]) => (mode === "160000" ? { path, commit: blob } : []));
}
