import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { create } from "tar";
import { readOrEmpty } from "../../base/whole-files.js";
import type { BlogFolder } from "../../files/blog-folder.js";
import { statOf } from "../../files/blog-folder.js";
import type { Repository } from "../../git/repository.js";
import { statePath } from "../../git/repository.js";
import { identify, isAlive } from "../../publish/lock/write-lock.js";
import type { BackupManifest } from "./format.js";
import { backupFormat, blogEntry, manifestFile, staysInside } from "./format.js";
import { takeSnapshot } from "./snapshot.js";

/** A backup holds one folder, so all of the repository must lie in it. */
function requireSelfContained({ root, gitDir, commonDir }: Repository): void {
  if (!statOf(join(root, ".git"))?.isDirectory() || gitDir !== commonDir)
    throw new Error(
      `this checkout keeps its history elsewhere, in ${commonDir}; back up the checkout that holds that folder`,
    );
  if (readOrEmpty(join(gitDir, "objects/info/alternates")).trim())
    throw new Error(
      "this checkout borrows objects from another; run git repack -a -d, delete .git/objects/info/alternates, and try again",
    );
}

/** On the repository's own file system, where files can be linked. */
function scratchFor(repository: Repository | undefined): string {
  if (!repository) return mkdtempSync(join(tmpdir(), "donabe-backup-"));
  const state = statePath(repository);
  for (const name of existsSync(state) ? readdirSync(state) : []) {
    const pid = Number(/^backup-(\d+)$/.exec(name)?.[1]);
    if (pid && (pid === process.pid || !isAlive(identify(pid))))
      rmSync(join(state, name), { recursive: true, force: true });
  }
  const scratch = join(state, `backup-${process.pid}`);
  mkdirSync(state, { recursive: true });
  mkdirSync(scratch, { mode: 0o700 });
  return scratch;
}

/** Streams a backup to `output`. Gives a sentence for each thing that it lacks. */
export async function writeBackup(
  place: BlogFolder,
  repository: Repository | undefined,
  output: Writable,
): Promise<string[]> {
  if (repository) requireSelfContained(repository);
  const folder = repository?.prefix.replace(/\/$/, "") ?? "";
  const config = place.isConfigChosen ? posix.join(folder, place.configFile) : undefined;
  if (config && !staysInside(config))
    throw new Error(
      "a backup cannot hold a config that lies outside the blog; leave --config out, and keep a copy of that file",
    );
  const manifest: BackupManifest = { format: backupFormat, folder, config };
  const scratch = scratchFor(repository);
  try {
    const faults = await takeSnapshot(repository?.root ?? place.dir, repository, join(scratch, blogEntry));
    writeFileSync(join(scratch, manifestFile), `${JSON.stringify(manifest)}\n`);
    const archive = create({ cwd: scratch, strict: true, maxReadSize: 256 * 1024 }, [manifestFile, blogEntry]);
    // Most of it is objects and photos, which are compressed already.
    await pipeline(archive, createGzip({ level: 1 }), output);
    return faults;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
