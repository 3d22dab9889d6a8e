// The blog that a server starts with.

import { closeSync, existsSync, openSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { clone } from "../../git/remote.js";
import { hasDotGit } from "../../git/repository.js";
import { createRepository } from "../../git/setup.js";
import type { BackupManifest } from "../backup/format.js";
import { checkBackup, unpackBackup } from "../backup/restore.js";
import { makeBlog } from "../new-blog.js";
import { otherOwnerOf, runDonabe } from "../programs.js";
import type { HostedBlog } from "./names.js";

/** Where the blog lies in its checkout, and its config if one was chosen. */
export type BlogInCheckout = Pick<BackupManifest, "folder" | "config">;

const isRemote = (source: string): boolean => /^[a-z][a-z\d+]*:\/\/|^[^/\s]+:[^:]/i.test(source) && !existsSync(source);
const isBare = (dir: string): boolean => ["HEAD", "objects", "refs"].every((name) => existsSync(join(dir, name)));

export const sourceFinding = (source: string | undefined): string | false =>
  source !== undefined &&
  !isRemote(source) &&
  !existsSync(source) &&
  `--from ${source} is not a git URL, a folder or a backup; correct it`;

async function fromBackup(file: string, dir: string): Promise<BlogInCheckout> {
  const manifest = await checkBackup(file);
  await unpackBackup(file, dir);
  if (!hasDotGit(dir)) await createRepository(dir, "Start the blog");
  return manifest;
}

/** By way of a backup, so that the folder's uncommitted posts, branches and people come along. */
async function fromFolder(source: string, dir: string): Promise<BlogInCheckout> {
  const file = `${dir}.tar.gz`;
  const output = openSync(file, "wx", 0o600);
  try {
    const code = await runDonabe(["backup", "-"], { owner: otherOwnerOf(source), cwd: source, output });
    if (code !== 0) throw new Error(`${source} could not be copied whole; mend that, or give --from its git URL`);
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
  // As a URL, or git would link its objects to the source's, whose owner would then change with theirs.
  else if (isBare(source)) await clone(pathToFileURL(resolve(source)).href, dir, undefined);
  else return statSync(source).isDirectory() ? fromFolder(source, dir) : fromBackup(source, dir);
  return { folder: "" };
}
