import { once } from "node:events";
import { accessSync, constants, createReadStream, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createGunzip } from "node:zlib";
import { Parser, ReadEntry, Unpack } from "tar";
import * as z from "zod";
import { fillEmptyFolder } from "../../base/empty-folder.js";
import { orUndefined, reasonOf } from "../../base/errors.js";
import { below, foldersUpFrom, isWithin, parentOf } from "../../files/file-paths.js";
import { excludeLostAndFound } from "../../git/exclude.js";
import { runGit } from "../../git/process.js";
import { hasDotGit } from "../../git/repository.js";
import type { BackupManifest } from "./format.js";
import { backupFormat, blogEntry, looksLikeBackup, manifestFile, manifestSchema, staysInside } from "./format.js";

/** Node's own gunzip, since that fails on a file that is cut short. */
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
    throw new Error(`${file} is not a file; name one that donabe backup wrote`);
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

/** Makes the blog again in `dir`, which is new or empty, from a file that `checkBackup` has passed. */
export async function unpackBackup(file: string, dir: string): Promise<void> {
  await fillEmptyFolder(dir, async (scratch) => {
    // Links are made last, so that nothing is written through one. The library would refuse those that leave the blog.
    const links: [target: string, path: string][] = [];
    const filter = (path: string, entry: unknown): boolean => {
      const inner = below(blogEntry, path);
      const target = entry instanceof ReadEntry && entry.type === "SymbolicLink" ? entry.linkpath : undefined;
      if (inner && target) links.push([target, join(scratch, inner)]);
      return Boolean(inner) && !target;
    };
    await feed(file, new Unpack({ cwd: scratch, strip: 1, strict: true, preserveOwner: false, filter }));
    for (const [target, path] of links) symlinkSync(target, path);
  });
  if (!hasDotGit(dir)) return;
  excludeLostAndFound(dir);
  // Otherwise git takes every file for changed. It fails where files are in conflict or a filter is not installed.
  await runGit(dir, ["update-index", "-q", "--refresh"], { allow: [1, 128] });
}
