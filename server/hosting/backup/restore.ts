import { once } from "node:events";
import {
  accessSync,
  closeSync,
  constants,
  createReadStream,
  futimesSync,
  mkdirSync,
  openSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { createGunzip } from "node:zlib";
import { Parser, type ReadEntry } from "tar";
import * as z from "zod";
import { fillEmptyFolder } from "../../base/empty-folder.js";
import { orUndefined, reasonOf } from "../../base/errors.js";
import { looksLikeBackup, manifestFile } from "../../files/backup-files.js";
import { below, foldersUpFrom, isWithin, parentOf } from "../../files/file-paths.js";
import { excludeLostAndFound } from "../../git/exclude.js";
import { runGit } from "../../git/process.js";
import { hasDotGit } from "../../git/repository.js";
import type { BackupManifest } from "./format.js";
import { backupFormat, blogEntry, manifestSchema, staysInside } from "./format.js";

/** Feeds a backup to the tar parser. Node's own gunzip is used, because it fails on a file that is cut short. */
async function feed(file: string, parser: Parser): Promise<void> {
  const source = createReadStream(file);
  const bytes = source.pipe(createGunzip());
  source.on("error", (error) => bytes.destroy(error));
  const done = new Promise((resolve, reject) => parser.on("close", resolve).on("error", reject));
  done.catch((error) => bytes.destroy(error));
  for await (const chunk of bytes) if (!parser.write(chunk)) await Promise.race([once(parser, "drain"), done]);
  parser.end();
  await done;
}

/** Reads the whole file, and writes nothing. It throws unless that is a sound backup that this release understands. */
export async function checkBackup(file: string): Promise<BackupManifest> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new Error(`${file} is not a file; name one that donabe backup wrote, saved on this machine`);
  accessSync(file, constants.R_OK);
  const damaged = (reason: string): Error =>
    new Error(`${file} is damaged (${reason}), and nothing was restored; copy it again, or use another backup`);
  if (!looksLikeBackup(file))
    throw new Error(
      `${file} is not a backup of donabe's, or its start is damaged; name a file that donabe backup wrote`,
    );
  const chunks: Buffer[] = [];
  const links = new Set<string>();
  const paths: string[] = [];
  const onReadEntry = (entry: ReadEntry): void => {
    const path = entry.path.replace(/\/$/, "");
    if (entry.type === "SymbolicLink") links.add(path);
    if (path === manifestFile) entry.on("data", (chunk) => chunks.push(chunk));
    else paths.push(path);
    entry.resume();
  };
  let hasEnd = false;
  const parser = new Parser({ strict: true, onReadEntry }).on("eof", () => {
    hasEnd = true;
  });
  await feed(file, parser).catch((error) => {
    throw damaged(reasonOf(error));
  });
  if (!hasEnd) throw damaged("its end is missing");
  const stated = orUndefined(() => JSON.parse(Buffer.concat(chunks).toString()));
  const format = z.object({ format: z.number() }).safeParse(stated).data?.format ?? 0;
  if (format > backupFormat)
    throw new Error(
      `${file} has the format ${format}, and this donabe reads up to ${backupFormat}; install a newer release`,
    );
  const manifest = manifestSchema.safeParse(stated).data;
  if (!manifest || paths.length === 0) throw damaged(`its ${manifestFile} or its blog is missing`);
  const stray = paths.find(
    (path) =>
      !isWithin(blogEntry, path) ||
      !staysInside(path) ||
      foldersUpFrom(parentOf(path)).some((folder) => links.has(folder)),
  );
  if (stray) throw damaged(`${stray} lies outside the blog`);
  return manifest;
}

/** The library's own unpacking refuses names that only Windows cannot hold, and links that leave the blog. */
function writeEntry(entry: ReadEntry, path: string): void {
  if (entry.type === "Directory") mkdirSync(path);
  if (entry.type === "SymbolicLink") symlinkSync(entry.linkpath ?? "", path);
  if (entry.type !== "File") return void entry.resume();
  const descriptor = openSync(path, "wx", (entry.mode ?? 0o644) & 0o777);
  entry.on("end", () => {
    if (entry.mtime) futimesSync(descriptor, entry.mtime, entry.mtime);
    closeSync(descriptor);
  });
  entry.on("data", (chunk) => writeFileSync(descriptor, chunk));
}

/** Makes the blog again in `dir`, which is new or empty, from a file that `checkBackup` has passed. */
export async function unpackBackup(file: string, dir: string): Promise<void> {
  await fillEmptyFolder(dir, (scratch) => {
    const onReadEntry = (entry: ReadEntry): void => {
      const path = below(blogEntry, entry.path);
      if (path) writeEntry(entry, join(scratch, path));
      else entry.resume();
    };
    return feed(file, new Parser({ strict: true, onReadEntry }));
  });
  if (!hasDotGit(dir)) return;
  excludeLostAndFound(dir);
  // Without a refresh, git takes every unpacked file for changed. The refresh may fail, where files are in conflict or
  // a filter is not installed.
  await runGit(dir, ["update-index", "-q", "--refresh"], { allow: [1, 128] });
}
