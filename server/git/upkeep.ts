// What git's own commands do after a commit or a push, and what a killed one leaves undone.
import { readdirSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { runGit } from "./process.js";
import type { Repository } from "./repository.js";

/** Packs the loose objects, if there are as many as the repository's `gc.auto` allows. Git does it in the background. */
export async function packIfDue(repository: Repository): Promise<void> {
  await runGit(repository, ["gc", "--auto", "--quiet"]);
}

/** A quarantine counts as abandoned after this time, far longer than a push may stay silent or wait for its turn. */
const abandonedAfterMs = 30 * 60_000;

const isQuarantine = (name: string): boolean => /^(tmp_objdir-)?incoming-\w+$/.test(name);

/** `folder` is where the objects of a push that is known to be dead were waiting. */
export function removeQuarantine({ commonDir }: Repository, folder: string): void {
  const name = basename(folder);
  if (isQuarantine(name)) rmSync(join(commonDir, "objects", name), { recursive: true, force: true });
}

/** Removes the old quarantine folders of pushes that were killed before donabe heard of them. */
export function removeAbandonedQuarantines(repository: Repository): void {
  const objects = join(repository.commonDir, "objects");
  for (const folder of readdirSync(objects)
    .filter(isQuarantine)
    .map((name) => join(objects, name))) {
    const paths = ["", ...readdirSync(folder, { recursive: true, encoding: "utf8" })];
    const isOld = (path: string): boolean => Date.now() - statSync(join(folder, path)).mtimeMs > abandonedAfterMs;
    if (paths.every(isOld)) removeQuarantine(repository, folder);
  }
}
