import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { decodeText } from "../../content/encoding.js";
import { limits, sizeInWords } from "../../content/limits.js";
import { quoted } from "../../content/problem.js";
import { statOf } from "../../files/blog-folder.js";
import { below, foldersUpFrom, hasDotPart, joinPath, parentOf, withoutExtension } from "../../files/file-paths.js";
import type { FileOnDisk } from "../../files/replace-files.js";
import { isBulky } from "../../files/replace-files.js";
import { isIgnored } from "../../git/repository.js";
import { readWhole } from "../../site/file-content.js";
import type { Site } from "../../site/site.js";
import { EditError } from "../errors.js";

/** Refuses any path that is not plainly inside `articleDir`. Every file that the editor reads or writes passes here. */
export function checkPath(site: Site, file: string): void {
  const { format, place } = site;
  const refuse = (reason: string): never => {
    throw new EditError("invalid", `${quoted(file)} ${reason}`);
  };
  const path = below(format.articles, file) ?? (isEnginePage(site, file) ? file : undefined);
  const parts = file.split("/");
  if (!path || posix.normalize(file) !== file || parts.some((part) => part === "" || part === ".."))
    refuse(
      `is not a file inside ${format.articles || "the blog"}; write it like ${joinPath(format.articles, "travel/paris.md")}`,
    );
  if (hasDotPart(path ?? "") || parts.includes("node_modules"))
    refuse("is a hidden name; choose one that does not start with a dot");
  if (/[\p{Cc}\p{Cs}\\]|(^|\/)git~\d/iu.test(file))
    refuse("holds a character that a file name cannot; choose another name");
  if (parts.length > 20 || parts.some((part) => Buffer.byteLength(part) > 200))
    refuse("is too long; choose a shorter name");

  for (const step of foldersUpFrom(file)) {
    const stats = statOf(join(place.dir, step));
    if (stats?.isSymbolicLink()) refuse("lies behind a symbolic link, which the editor does not follow");
    if ((stats && stats.isDirectory() === (step === file)) || (step !== file && site.files.has(step)))
      refuse("clashes with another file or folder; choose another name");
  }
  if (foldersUpFrom(parentOf(file)).some((folder) => statOf(join(place.dir, folder, ".git"))))
    refuse("lies in another repository; edit it there");
}

/** Another engine's pages, and their own files, may lie anywhere in the blog. */
function isEnginePage({ format, catalog }: Site, file: string): boolean {
  if (format.configTexts.has(file)) return false;
  if (format.editing?.uploads && below(format.editing.uploads.root, file)) return format.isContent(file);
  return (
    format.kindOf(file) !== undefined || catalog.everything.some(({ ownFolder }) => ownFolder && below(ownFolder, file))
  );
}

export function checkPostPath(site: Site, file: string): void {
  checkPath(site, file);
  if (site.format.kindOf(file)) return;
  throw new EditError("invalid", `${quoted(file)} would not be a post; ${site.format.namingAdvice}`);
}

/** Whether a file exists. The disk is asked, as it can be a moment ahead of the site, unless the site is a branch's. */
export const isThere = ({ branch, files, place }: Site, file: string): boolean =>
  branch ? files.has(file) : statOf(join(place.dir, file)) !== undefined;

export async function readBytes(site: Site, file: string): Promise<Buffer> {
  checkPath(site, file);
  return site.branch ? readWhole(site, file) : readFileSync(join(site.place.dir, file));
}

/** Like `readBytes`, but gives only the path and size of a bulky file on disk, which is just to be moved or kept. */
export async function contentOfFile(site: Site, file: string): Promise<Buffer | FileOnDisk> {
  const info = site.files.get(file);
  if (!info || info.blob || !isBulky(file, info.size)) return readBytes(site, file);
  checkPath(site, file);
  return { path: join(site.place.dir, file), size: info.size };
}

/** Throws unless a new file may be made at this path. */
export async function checkFree(site: Site, file: string): Promise<void> {
  checkPath(site, file);
  if (isThere(site, file)) throw new EditError("taken", `${quoted(file)} already exists; choose another name`);
  await checkNotIgnored(site, file);
}

export async function checkNotIgnored(
  { repository, place }: Pick<Site, "repository" | "place">,
  file: string,
): Promise<void> {
  if (repository && (await isIgnored(place.dir, file)))
    throw new EditError("invalid", `git ignores ${quoted(file)}; choose another name, or change .gitignore`);
}

/** Undefined if there is no such file. */
export async function readPostFile(site: Site, file: string): Promise<Buffer | undefined> {
  checkPostPath(site, file);
  const size = (site.branch ? site.files.get(file) : statOf(join(site.place.dir, file)))?.size;
  if (size !== undefined) checkSize(size);
  return size === undefined ? undefined : readBytes(site, file);
}

export function checkSize(bytes: number): void {
  if (bytes > limits.postBytes)
    throw new EditError("tooLarge", `A post is limited to ${sizeInWords(limits.postBytes)}; split it`);
}

/** A post's own folder is hidden, moved and deleted with it, so a post must not take over one that holds other things. */
export function isOwnFolderFree({ files, sources }: Pick<Site, "files" | "sources">, file: string): boolean {
  const inside = [...files.keys()].filter((other) => below(withoutExtension(file), other));
  return inside.length === 0 || inside.some((other) => sources.has(other));
}

export function checkOwnFolderFree(site: Site, file: string): void {
  if (isOwnFolderFree(site, file)) return;
  throw new EditError(
    "taken",
    `${quoted(withoutExtension(file))} is a folder of other files, which this post would own; choose another name`,
  );
}

export const readText = async (site: Site, file: string): Promise<string> =>
  decodeText(await readBytes(site, file), site.format.culture);
