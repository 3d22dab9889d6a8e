import { existsSync, lstatSync, readdirSync, type Stats } from "node:fs";
import { join } from "node:path";
import { memoByText } from "../base/memo.js";
import { insideBlog } from "./blog-folder.js";
import { isHiddenByDot, isWithin, joinPath, parentOf } from "./file-paths.js";
import type { FileInfo, Files, Touched } from "./tree.js";

export function isSameFile(info: FileInfo, stats: Stats): boolean {
  const { size, modified, changed, inode } = info;
  return size === stats.size && modified === stats.mtimeMs && changed === stats.ctimeMs && inode === stats.ino;
}

/**
 * Files that were written just now. A second write within the same tick of the file system's clock would leave their
 * size and times unchanged, so those are not trusted.
 */
const fresh = new WeakSet<FileInfo>();

/** One listing of the blog's files, as it is gathered. */
export class DiskScan {
  readonly files = new Map<string, FileInfo>();
  /** The folders that are still to be walked. */
  readonly folders: string[] = [];
  /** The links that lead out of the blog, and so were not followed. */
  readonly exits = new Set<string>();
  /** Whether a path led through a link or into a submodule, where one file can have several paths. */
  hasDetours = false;
  readonly #dir: string;
  readonly #previous: Files | undefined;
  readonly #touched: Touched | undefined;
  readonly #realFolder = memoByText((folder) => insideBlog(this.#dir, folder));
  readonly #startedAt = Date.now();

  constructor(dir: string, previous: Files | undefined, touched: Touched | undefined) {
    this.#touched = touched;
    this.#dir = dir;
    this.#previous = previous;
  }

  *walk(): Generator<string> {
    for (const folder of new Set(this.folders.splice(0))) {
      const real = this.#realFolder(folder);
      const isLoop = real !== undefined && folder !== "" && isWithin(real, this.#realFolder(parentOf(folder)) ?? real);
      if (real === undefined || isLoop || folder.split("/").length > 40 || !this.#stat(real)?.isDirectory()) continue;
      for (const name of readdirSync(join(this.#dir, real))) yield joinPath(folder, name);
    }
    if (this.folders.length > 0) yield* this.walk();
  }

  add(path: string, isBeyondGit: boolean): void {
    const untouched = this.#touched?.has(path) === false ? this.#previous?.get(path) : undefined;
    if (untouched && !untouched.linkedTo) {
      this.files.set(path, untouched);
      return;
    }
    if (isHiddenByDot(path.replace(/^\.[^/]+\//, "")) || /(^|\/)(node_modules|\.git)(\/|$)/.test(path)) return;
    const folder = parentOf(path);
    const direct = this.#realFolder(folder) === folder ? this.#stat(path) : undefined;
    const real = direct && !direct.isSymbolicLink() ? path : insideBlog(this.#dir, path);
    this.hasDetours ||= direct ? !direct.isFile() : real !== undefined;
    if (real === undefined && direct && existsSync(join(this.#dir, path))) this.exits.add(path);
    if (real === undefined || (real !== path && isHiddenByDot(real))) return;
    const stats = real === path ? direct : this.#stat(real);
    if (stats?.isDirectory()) this.folders.push(path);
    else if (stats?.isFile()) this.files.set(path, this.#describe(path, real, stats, isBeyondGit));
  }

  #describe(path: string, real: string, stats: Stats, isBeyondGit: boolean): FileInfo {
    const known = this.#previous?.get(path);
    const isPlacedAlike = (known?.linkedTo ?? path) === real && known?.isBeyondGit === (isBeyondGit || real !== path);
    if (known && isPlacedAlike && isSameFile(known, stats) && !fresh.has(known)) return known;
    const info: FileInfo = {
      size: stats.size,
      modified: stats.mtimeMs,
      changed: stats.ctimeMs,
      inode: stats.ino,
      linkedTo: real === path ? undefined : real,
      isBeyondGit: isBeyondGit || real !== path,
    };
    const tickMs = stats.ctimeMs % 1000 === 0 ? 2000 : 10;
    if (stats.ctimeMs > this.#startedAt - tickMs && stats.ctimeMs < Date.now() + tickMs) fresh.add(info);
    return info;
  }

  #stat(path: string): Stats | undefined {
    return lstatSync(`${this.#dir}/${path}`, { throwIfNoEntry: false });
  }
}
