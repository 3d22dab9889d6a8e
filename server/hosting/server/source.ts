// The blog that a server starts with.

import { closeSync, existsSync, openSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { addUnder } from "../../base/lists-by-key.js";
import { commandLog } from "../../base/log.js";
import { ProblemsError } from "../../content/problem.js";
import { looksLikeBackup } from "../../files/backup-files.js";
import { literalPath } from "../../git/listing.js";
import { gitLine } from "../../git/process.js";
import { clone } from "../../git/remote.js";
import { currentBranch } from "../../git/repository.js";
import { createRepository } from "../../git/setup.js";
import { isEmptyBlog, saysNothingFound } from "../../live/nothing-found.js";
import { isDatedByFile } from "../../site/posts/post.js";
import type { Site } from "../../site/site.js";
import type { BackupManifest } from "../backup/format.js";
import { checkBackup, unpackBackup } from "../backup/restore.js";
import { makeBlog } from "../new-blog.js";
import { otherOwnerOf, runDonabe } from "../programs.js";
import type { HostedBlog } from "./names.js";

/** Where the blog lies in its checkout, and its config if one was chosen. */
export type BlogInCheckout = Pick<BackupManifest, "folder" | "config">;

const isRemote = (source: string): boolean => /^[a-z][a-z\d+]*:\/\/|^[^/\s]+:[^:]/i.test(source) && !existsSync(source);
const isBare = (dir: string): boolean => ["HEAD", "objects", "refs"].every((name) => existsSync(join(dir, name)));

export function sourceFinding(source: string | undefined): string | false {
  if (source === undefined || isRemote(source)) return false;
  const isUsable = statSync(source, { throwIfNoEntry: false })?.isDirectory() || looksLikeBackup(source);
  return !isUsable && `--from ${source} is not a git URL, a folder or a backup; correct it`;
}

/** Throws unless the blog can be served, and pushes can reach its readers. */
export async function requireServable(site: Site, source: string): Promise<void> {
  const { repository, breakages, place, problems } = site;
  if (breakages.length > 0) throw new ProblemsError(breakages);
  if (isEmptyBlog(site) && !existsSync(join(place.dir, place.configFile)))
    throw new Error(`${source} holds no blog (${problems.find(saysNothingFound)?.message ?? "it has no post"})`);
  if (repository && !(await currentBranch(repository)))
    throw new Error(`${source} is not on a branch, so no push could publish; run git switch there first`);
  if (repository && (await gitLine(repository, ["ls-files", "--unmerged"])))
    throw new Error(`${source} is in the middle of a merge; finish that first`);
}

/**
 * Makes a repository of a plain folder. A post that is dated by its file's time gets a commit of that time, and so keeps
 * its date. Files with a dot, such as `.env`, may hold secrets, and stay uncommitted.
 */
export async function commitPlainFolder({ place, posts }: Site): Promise<void> {
  const byTime = new Map<number, string[]>();
  for (const post of posts) if (isDatedByFile(post)) addUnder(byTime, post.date, post.file);
  const earlier = [...byTime]
    .sort(([a], [b]) => a - b)
    .map(([date, files]) => ({ date, paths: files.map(literalPath) }));
  await createRepository(place.dir, [...earlier, { paths: [".", ":(exclude,glob)**/.*", ":(exclude,glob)**/.*/**"] }]);
}

async function fromBackup(file: string, dir: string): Promise<BlogInCheckout> {
  const manifest = await checkBackup(file);
  await unpackBackup(file, dir);
  for (const sentence of manifest.lacks) commandLog.warn(`when the backup was made, ${sentence}`);
  return manifest;
}

/** Copies a folder by way of a backup, so that its uncommitted posts, branches and people come along. */
async function fromFolder(source: string, dir: string): Promise<BlogInCheckout> {
  const file = `${dir}.tar.gz`;
  const output = openSync(file, "wx", 0o600);
  try {
    const code = await runDonabe(["backup", "-"], { owner: otherOwnerOf(source), cwd: source, output });
    if (code !== 0)
      throw new Error(
        `${source} could not be copied whole; correct what the messages above name, or give --from its git URL`,
      );
    return await fromBackup(file, dir);
  } finally {
    closeSync(output);
    rmSync(file);
  }
}

/** Makes the blog's checkout in `dir`, which is new. */
export async function fetchBlog(
  source: string | undefined,
  { domain, url }: HostedBlog,
  dir: string,
): Promise<BlogInCheckout> {
  if (source === undefined) await makeBlog(dir, domain, url);
  else if (isRemote(source)) await clone(source, dir, undefined);
  // The path is given as a URL, or git would hard-link the objects, and giving the clone a new owner would change the
  // owner of the source's objects too.
  else if (isBare(source)) await clone(pathToFileURL(resolve(source)).href, dir, undefined);
  else return statSync(source).isDirectory() ? fromFolder(source, dir) : fromBackup(source, dir);
  return { folder: "" };
}
