import {
  closeSync,
  createWriteStream,
  existsSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Writable } from "node:stream";
import { isNewOrEmpty } from "../base/empty-folder.js";
import { orUndefined } from "../base/errors.js";
import { commandLog } from "../base/log.js";
import { unfinishedUntilExit } from "../base/unfinished.js";
import { quoted } from "../content/problem.js";
import { looksLikeBackup } from "../files/backup-files.js";
import type { BlogFolder } from "../files/blog-folder.js";
import { blogsAbove, configNamesOf, findBlogFolder, insideBlog } from "../files/blog-folder.js";
import { joinPath } from "../files/file-paths.js";
import { exclude } from "../git/exclude.js";
import type { Repository } from "../git/repository.js";
import { findRepository, hasDotGit } from "../git/repository.js";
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
  if (file === "-") prepareStandardOutput();
  else requireReplaceable(file);
  const isOwnersToWrite = file === "-" || otherOwnerOf(dirname(file))?.uid === owner?.uid;
  if (owner && isOwnersToWrite) process.exit(await runDonabe(args(file), { owner }));
  if (owner) return intoFile(file, undefined, (output) => runDonabe(args("-"), { owner, output }));

  const { place, repository } = await findBlog(config);
  const write = async (output: Writable): Promise<number> => reported(await writeBackup(place, repository, output));
  if (file === "-") process.exitCode = await write(process.stdout);
  else await intoFile(file, repository, (fd) => write(createWriteStream("", { fd, autoClose: false })));
}

/** Gives the exit code. */
function reported(lacks: readonly string[]): number {
  for (const sentence of lacks) commandLog.warn(sentence);
  return lacks.length > 0 ? incomplete : 0;
}

function prepareStandardOutput(): void {
  if (process.stdout.isTTY)
    throw new Error("a backup cannot be shown in a terminal; name a file, or send the output to one");
  if (fstatSync(1).isFile()) orUndefined(() => fchmodSync(1, 0o600));
}

function requireReplaceable(file: string): void {
  if (/(^|\/)$/.test(file)) throw new Error(`${quoted(file)} is not the name of a file; give one, such as blog.tar.gz`);
  if (!existsSync(dirname(file))) throw new Error(`there is no folder ${dirname(file)}; make it first`);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats && !(stats.isFile() && (stats.size === 0 || looksLikeBackup(file))))
    throw new Error(`${file} is there already, and is not an earlier backup; name a new file, such as blog.tar.gz`);
}

/** An earlier backup stays until the new one is whole and on the disk. Git is kept from seeing one in `repository`. */
async function intoFile(
  file: string,
  repository: Repository | undefined,
  write: (descriptor: number) => Promise<number>,
): Promise<void> {
  const folder = realpathSync.native(dirname(file));
  const inCheckout = repository && insideBlog(repository.root, relative(repository.root, folder));
  const temporary = unfinishedUntilExit(repository && inCheckout !== undefined ? repository.gitDir : folder);
  const descriptor = openSync(temporary, "wx", 0o600);
  const code = await write(descriptor);
  process.exitCode = code;
  if (code !== 0 && code !== incomplete) return;
  fsyncSync(descriptor);
  closeSync(descriptor);
  const target = code === incomplete && existsSync(file) ? `${file}.incomplete` : file;
  if (repository && inCheckout !== undefined) exclude(repository.root, joinPath(inCheckout, basename(target)));
  renameSync(temporary, target);
  console.log(
    `Wrote ${target} (${Math.ceil(statSync(target).size / 1e5) / 10} MB). It holds every draft, so keep it private.`,
  );
}

export async function restore(file: string, dir: string): Promise<void> {
  if (dir === "" || !isNewOrEmpty(dir)) throw new Error(`${quoted(dir)} is not an empty folder; name a new one`);
  const manifest = await checkBackup(file);
  await unpackBackup(file, dir);
  process.exitCode = reported(manifest.lacks.map((sentence) => `when the backup was made, ${sentence}`));
  const [blog, config] = [join(dir, manifest.folder), manifest.config && join(dir, manifest.config)];
  if (hasDotGit(dir)) await preparePushes(blog, config);
  const command = commandText(["donabe", "serve", blog, ...(config ? ["--config", config] : [])]);
  console.log(`Restored the blog in ${dir}. Serve it with:\n\n  ${command}\n`);
}
