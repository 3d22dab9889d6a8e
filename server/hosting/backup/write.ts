import { lstatSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { WriteEntry } from "tar";
import { unfinishedUntilExit } from "../../base/unfinished.js";
import { readOrEmpty } from "../../base/whole-files.js";
import { manifestFile } from "../../files/backup-files.js";
import type { BlogFolder } from "../../files/blog-folder.js";
import { statOf } from "../../files/blog-folder.js";
import type { Repository } from "../../git/repository.js";
import { statePath } from "../../git/repository.js";
import type { BackupManifest } from "./format.js";
import { backupFormat, blogEntry, staysInside } from "./format.js";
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

/** Makes the scratch folder on the repository's own file system, so that files can be hard-linked into it. */
function scratchFor(repository: Repository | undefined): string {
  const parent = repository ? statePath(repository) : tmpdir();
  mkdirSync(parent, { recursive: true });
  const scratch = unfinishedUntilExit(parent);
  mkdirSync(scratch, { mode: 0o700 });
  return scratch;
}

/** Each entry is written by itself, since the library's own packer can wait for ever on files that are linked to each other. */
async function* tarOf(cwd: string, paths: readonly string[]): AsyncGenerator<Buffer> {
  for (const path of paths) {
    yield* new WriteEntry(path, { cwd, strict: true, portable: true, maxReadSize: 256 * 1024 });
    if (lstatSync(join(cwd, path)).isDirectory())
      yield* tarOf(
        cwd,
        readdirSync(join(cwd, path)).map((name) => `${path}/${name}`),
      );
  }
}

async function* archiveOf(scratch: string): AsyncGenerator<Buffer> {
  yield* tarOf(scratch, [manifestFile, blogEntry]);
  // Two empty blocks end a tar file.
  yield Buffer.alloc(1024);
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
  const scratch = scratchFor(repository);
  const lacks = await takeSnapshot(repository?.root ?? place.dir, repository, join(scratch, blogEntry));
  const manifest: BackupManifest = { format: backupFormat, folder, config, lacks };
  writeFileSync(join(scratch, manifestFile), `${JSON.stringify(manifest)}\n`);
  // Most of it is objects and photos, which are compressed already.
  await pipeline(archiveOf(scratch), createGzip({ level: 1 }), output);
  return lacks;
}
