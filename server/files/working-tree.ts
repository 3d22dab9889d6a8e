import { closeSync, existsSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import { forEachInSlices } from "../base/time-slices.js";
import { listUnignored } from "../git/listing.js";
import { type BlogFolder, insideBlog, statOf } from "./blog-folder.js";
import { DiskScan } from "./disk-scan.js";
import { foldersUpFrom, isWithin, lastPartOf } from "./file-paths.js";
import type { Files, Touched, Tree } from "./tree.js";

/**
 * What each listing found that the next one needs. Only through a link or a submodule can a new file appear at more
 * paths than its own.
 */
const found = new WeakMap<Files, Pick<DiskScan, "hasDetours" | "exits">>();

/** The links that a listing did not follow, because they lead out of the blog. */
export const linksLeaving = (listing: Files): string[] => [...(found.get(listing)?.exits ?? [])];

/** If `touched` is given, only those paths are looked at, and the other files are taken from `previous`. */
export function workingTree(place: BlogFolder, usesGit: boolean, previous: Files | undefined, touched?: Touched): Tree {
  const { dir, configFile, isConfigChosen } = place;
  // A block of the pool is kept for as long as any file in it, so only the first load uses one.
  const allocate = previous ? Buffer.allocUnsafeSlow : bufferPool();
  // Git lists nothing for a folder that is reached through a link or lies in a submodule.
  const isBeyondGit = (folder: string): boolean =>
    !usesGit ||
    (insideBlog(dir, folder) ?? folder) !== folder ||
    foldersUpFrom(folder).some((one) => existsSync(join(dir, one, ".git")));

  /** Updates the previous listing at the touched paths. Gives undefined if the whole tree must be listed again. */
  async function update(folders: readonly string[]): Promise<DiskScan | undefined> {
    if (!previous || !touched) return undefined;
    const others = [...touched.keys()].filter((path) => !previous.has(path));
    const isPlainAddition = (path: string): boolean =>
      touched.get(path) === "committed" && lastPartOf(path) !== ".gitignore";
    const hasDetours = found.get(previous)?.hasDetours || folders.some(isBeyondGit);
    if (!others.every(isPlainAddition) || (hasDetours && others.length > 0)) return undefined;

    const scan = new DiskScan(dir, previous, touched);
    await forEachInSlices(previous, ([path, info]) =>
      scan.add(path, info.isBeyondGit === true && touched.get(path) !== "committed"),
    );
    for (const path of linksLeaving(previous)) scan.add(path, true);
    for (const path of others) if (folders.some((folder) => isWithin(folder, path))) scan.add(path, false);
    scan.hasDetours ||= hasDetours;
    return scan.folders.length === 0 ? scan : undefined;
  }

  async function listWhole(folders: readonly string[]): Promise<DiskScan> {
    const scan = new DiskScan(dir, previous, touched);
    const entries = usesGit ? await listUnignored(dir, folders) : [];
    await forEachInSlices(entries, (entry) => scan.add(entry.slice(2).replace(/\/$/, ""), !entry.startsWith("H")));
    for (const path of folders.filter(isBeyondGit)) {
      if (statOf(join(dir, path))?.isFile()) scan.add(path, true);
      else scan.folders.push(path);
    }
    await forEachInSlices(scan.walk(), (path) => scan.add(path, true));
    return scan;
  }

  return {
    async list(folders) {
      const { files, hasDetours, exits } = (await update(folders)) ?? (await listWhole(folders));
      found.set(files, { hasDetours, exits });
      return files;
    },
    read: (path, size) => readOfSize(`${dir}/${path}`, size, allocate),
    has: (path) => statOf(join(dir, path)) !== undefined,
    readConfig(file) {
      const path = join(dir, file);
      if (isConfigChosen && file === configFile) return readFileSync(path);
      const stats = statOf(path);
      if (!stats || stats.isDirectory()) return undefined;
      if (insideBlog(dir, file) === undefined) throw new Error("it is a link that leaves the blog");
      return readFileSync(path);
    },
  };
}

/** Knowing the size saves two system calls a file. Asking for one byte more tells if it has grown since. */
function readOfSize(path: string, size: number, allocate: (size: number) => Buffer): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const bytes = allocate(size + 1);
    return readSync(descriptor, bytes, 0, size + 1, 0) === size ? bytes.subarray(0, size) : readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

const blockBytes = 1024 * 1024;

/**
 * Hands out buffers from a few large ones. They are declared resizable because V8 then keeps them out of a fork,
 * which halves the time that a large blog's server takes to start git.
 */
function bufferPool(): (size: number) => Buffer {
  let block = new ArrayBuffer(0);
  let used = 0;
  return (size) => {
    if (size > blockBytes / 8) return Buffer.allocUnsafeSlow(size);
    if (used + size > block.byteLength) {
      block = new ArrayBuffer(blockBytes, { maxByteLength: blockBytes });
      used = 0;
    }
    used += size;
    return Buffer.from(block, used - size, size);
  };
}
