import { randomUUID } from "node:crypto";
import {
  closeSync,
  createWriteStream,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Writable } from "node:stream";
import { isNewOrEmpty } from "../base/empty-folder.js";
import { commandLog } from "../base/log.js";
import type { BlogFolder } from "../files/blog-folder.js";
import { blogsAbove, configNamesOf, findBlogFolder, statOf } from "../files/blog-folder.js";
import { isWithin } from "../files/file-paths.js";
import { exclude } from "../git/exclude.js";
import type { Repository } from "../git/repository.js";
import { findRepository, hasDotGit, isIgnored } from "../git/repository.js";
import { looksLikeBackup } from "../hosting/backup/format.js";
import { checkBackup, unpackBackup } from "../hosting/backup/restore.js";
import { writeBackup } from "../hosting/backup/write.js";
import { commandText, otherOwnerOf, runDonabe } from "../hosting/programs.js";
import { blogHere } from "./blog-here.js";
import { preparePushes } from "./setup-push.js";

interface BackupOptions {
  readonly config?: string;
}

/** The exit code for a backup that was written, but lacks something. */
const incomplete = 3;

/** It does not load the blog, since one that is broken needs a backup as much as any. */
async function findBlog(
  config: string | undefined,
): Promise<{ place: BlogFolder; repository: Repository | undefined }> {
  const here = findBlogFolder(".", config);
  const hasConfig = (dir: string): boolean => configNamesOf(here).some((name) => existsSync(join(dir, name)));
  const dir = [here.dir, ...(hasDotGit(here.dir) ? [] : blogsAbove(here.dir))].find(hasConfig);
  const place = dir ? findBlogFolder(dir, config) : here;
  const repository = await findRepository(place.dir);
  return { place: dir || repository ? place : (await blogHere(config)).place, repository };
}

export async function backup(file: string, { config }: BackupOptions): Promise<void> {
  const owner = otherOwnerOf(".");
  const args = (target: string): string[] => ["backup", ...(config ? ["--config", config] : []), "--", target];
  if (file === "-" && process.stdout.isTTY)
    throw new Error("a backup cannot be shown in a terminal; name a file, or send the output to one");
  if (file !== "-") requireReplaceable(file);
  const isOwnersToWrite = file === "-" || otherOwnerOf(dirname(file))?.uid === owner?.uid;
  if (owner && isOwnersToWrite) process.exit(await runDonabe(args(file), { owner }));
  if (owner) return intoFile(file, (output) => runDonabe(args("-"), { owner, output }));

  const { place, repository } = await findBlog(config);
  const write = async (output: Writable): Promise<number> => {
    const faults = await writeBackup(place, repository, output);
    for (const fault of faults) commandLog.warn(fault);
    return faults.length > 0 ? incomplete : 0;
  };
  if (file === "-") {
    process.exitCode = await write(process.stdout);
    return;
  }
  await keepFromReaders(file, place, repository);
  await intoFile(file, (fd) => write(createWriteStream("", { fd, autoClose: false })));
}

function requireReplaceable(file: string): void {
  if (!existsSync(dirname(file))) throw new Error(`there is no folder ${dirname(file)}; make it first`);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats && !(stats.isFile() && (stats.size === 0 || looksLikeBackup(file))))
    throw new Error(`${file} is there already, and is not an earlier backup; name a new file, such as blog.tar.gz`);
}

/** A backup that lies in the blog holds every draft, and would otherwise be committed or served like any file. */
async function keepFromReaders(file: string, place: BlogFolder, repository: Repository | undefined): Promise<void> {
  const path = relative(
    repository?.root ?? place.dir,
    join(realpathSync.native(dirname(file)), basename(file)),
  ).replaceAll(sep, "/");
  if (isWithin("..", path)) return;
  if (repository && statOf(join(repository.root, ".git"))?.isDirectory()) exclude(repository.root, path);
  if (!repository || !(await isIgnored(repository.root, path)))
    throw new Error(
      `${file} would lie among the blog's files, where readers might get it; name a file outside the blog`,
    );
}

/** An earlier backup stays until the new one is whole and on the disk. */
async function intoFile(file: string, write: (descriptor: number) => Promise<number>): Promise<void> {
  const temporary = join(dirname(resolve(file)), `.donabe-${randomUUID()}`);
  const descriptor = openSync(temporary, "wx", 0o600);
  const discard = (): void => rmSync(temporary, { force: true });
  process.on("exit", discard);
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
  process.exitCode = await write(descriptor);
  if (process.exitCode !== 0 && process.exitCode !== incomplete) return;
  fsyncSync(descriptor);
  closeSync(descriptor);
  renameSync(temporary, file);
  console.log(
    `Wrote ${file} (${(statSync(file).size / 1e6).toFixed(1)} MB). It holds every draft, so keep it private.`,
  );
}

export async function restore(file: string, dir: string): Promise<void> {
  if (!isNewOrEmpty(dir)) throw new Error(`${dir} is not an empty folder; name a new one`);
  const manifest = await checkBackup(file);
  await unpackBackup(file, dir);
  const [blog, config] = [join(dir, manifest.folder), manifest.config && join(dir, manifest.config)];
  if (hasDotGit(dir)) await preparePushes(blog, config);
  console.log(
    `Restored the blog in ${dir}. Serve it with:\n\n  ${commandText(["donabe", "serve", blog, ...(config ? ["--config", config] : [])])}\n`,
  );
}
