import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { GitError, gitLine, gitRecords, runGit } from "./process.js";
import type { Repository } from "./repository.js";

/** Whether it was cloned with a filter, such as `--filter=blob:none`, and so fetches old files on demand. */
export function isPartialClone({ commonDir }: Repository): boolean {
  const packs = join(commonDir, "objects/pack");
  return existsSync(packs) && readdirSync(packs).some((name) => name.endsWith(".promisor"));
}

/**
 * Fetches every past version of the posts at once, where git would go to the remote for each. Gives the blobs that
 * are still absent, which git must not be asked for.
 */
export async function fetchPastPosts(
  { root }: Repository,
  head: string,
  extensions: readonly string[],
): Promise<Set<string>> {
  const posts = extensions.map((ending) => `:(icase)*${ending}`);
  const logOptions = ["--raw", "--root", "-m", "--full-history", "--no-renames", "--no-abbrev", "--no-color"];
  const [objects, changes] = await Promise.all([
    gitLine(root, ["rev-list", "--objects", "--no-object-names", "--missing=print", head, "--"]),
    gitLine(root, ["log", ...logOptions, "--format=", head, "--", ...posts]),
  ]);
  const absent = new Set(objects.match(/(?<=^\?)\w+/gm));
  const wanted = new Set(changes.match(/\b[\da-f]{40,64}\b/g)?.filter((blob) => absent.has(blob)));
  if (wanted.size === 0) return wanted;

  const settings = await gitRecords(root, ["config", "-z", "--get-regexp", "^remote\\..*\\.promisor$"], { allow: [1] });
  const options = ["--no-tags", "--no-write-fetch-head", "--no-recurse-submodules", "--filter=blob:none", "--stdin"];
  for (const remote of settings.flatMap((setting) => /^remote\.(.*)\.promisor/.exec(setting)?.[1] ?? [])) {
    try {
      await runGit(root, ["-c", "fetch.negotiationAlgorithm=noop", "fetch", "--progress", ...options, "--", remote], {
        input: `${[...wanted].join("\n")}\n`,
      });
      return new Set();
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
    }
  }
  return wanted;
}
