import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import PQueue from "p-queue";
import { hasCode } from "../base/errors.js";
import { runInPool } from "../base/worker-pool.js";
import { isWithin } from "../files/file-paths.js";
import { removeWithEmptyFolders } from "../files/remove-file.js";
import type { Repository } from "../git/repository.js";
import { picturesAtOnce } from "../images/sharp.js";
import type { Site } from "../site/site.js";
import { exportedPathsOf } from "./addresses.js";
import { markOf } from "./file-marks.js";
import {
  type Earlier,
  isSafePath,
  type ManifestEntry,
  manifestName,
  noteInManifest,
  saveMarks,
  writeManifest,
} from "./manifest.js";
import type { ExportContent, ExportWrite } from "./worker.js";

/**
 * A stand-in is content that replaces what could not be made. Its basis is not recorded, so the next export tries
 * again.
 */
type MadeFile = ExportContent & { readonly isStandIn?: boolean };

/** One file of a static site. Several pages may ask for the same one. */
export interface ExportFile {
  readonly path: string;
  /** The hash of all that it is made from. While that stays the same, it is not made again. */
  readonly basis?: string;
  /** Pictures are slow to make and large to hold, so only a few are in hand at once. */
  readonly isPicture?: boolean;
  /** Makes the file's content, or gives undefined to leave the file out of the export. */
  make(): MadeFile | Promise<MadeFile | undefined>;
}

export interface ExportCounts {
  readonly written: number;
  readonly unchanged: number;
  readonly removed: number;
  /** The paths that the file system would not take. */
  readonly refused: readonly string[];
}

/** As a file system that ignores case sees a name. */
const folded = (file: string): string => file.normalize().toLowerCase();

/** The errors of a name that is too long, or that needs a folder where a file is or a file where a folder is. */
const invalidNameCodes = ["EEXIST", "ENOTDIR", "EISDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"];

/** The folder that `donabe build` writes into. What it holds changes only once every new file has been made. */
export class ExportFolder {
  readonly #path: string;
  readonly #earlier: Earlier;
  readonly #repository: Repository | undefined;
  readonly #exportedPath: (path: string) => string;
  /** Where new files wait. */
  readonly #staging: string;
  /** Every path that was asked for, with the number under which it waits if it is new. */
  readonly #numbers = new Map<string, number>();
  readonly #entries = new Map<string, ManifestEntry>();
  readonly #pictureQueue = new PQueue({ concurrency: picturesAtOnce });

  constructor(out: string, site: Site, earlier: Earlier) {
    const manifest = join(out, manifestName);
    if (
      existsSync(out) &&
      !existsSync(manifest) &&
      (!statSync(out).isDirectory() || readdirSync(out).some((name) => name !== ".git"))
    ) {
      throw new Error(`${out} is neither empty nor an earlier export; name a new folder, or empty this one`);
    }
    const inBlog = relative(site.place.dir, existsSync(out) ? realpathSync(out) : resolve(out)).replaceAll(sep, "/");
    const isRead = !isWithin("..", inBlog) && site.format.folders.some((folder) => isWithin(folder, inBlog));
    // If the blog's whole folder is read, exports directly inside it are skipped, so it is safe to export there.
    const isLeftOut = site.format.folders.includes("") && /^[^/]+$/.test(inBlog);
    if (isRead && !isLeftOut && !/(^|\/)(_site$|\.)/.test(inBlog)) {
      throw new Error(
        `${out} lies among the blog's own files, so it would be exported into itself; name a folder outside them`,
      );
    }
    mkdirSync(out, { recursive: true });
    this.#path = realpathSync(out);
    this.#earlier = earlier;
    this.#repository = site.repository;
    this.#exportedPath = exportedPathsOf(site);
    this.#staging = join(this.#path, `${manifestName}-new`);
    noteInManifest(this.#path, []);
    rmSync(this.#staging, { recursive: true, force: true });
    mkdirSync(this.#staging);
  }

  /** Makes the files, and stages each one that differs from what the folder holds. */
  async write(files: readonly ExportFile[]): Promise<void> {
    const renamed = files.map((file) => ({ ...file, path: this.#exportedPath(file.path) }));
    const due = renamed.filter(({ path, basis }) => {
      if (this.#numbers.has(path) || !isSafePath(path)) return false;
      this.#numbers.set(path, this.#numbers.size);
      return !basis || !this.#keep([path], basis);
    });
    await this.#stage(due.filter(({ isPicture }) => !isPicture));
    await this.#pictureQueue.addAll(due.filter(({ isPicture }) => isPicture).map((file) => () => this.#stage([file])));
  }

  /** Writes files that are made together from one `basis`, and that have `folder` to themselves. */
  async writeFolder(
    folder: string,
    basis: string,
    make: () => Promise<readonly (MadeFile & { path: string })[]>,
  ): Promise<void> {
    const [start, earlier]: [string, string[]] = [`${folder}/`, []];
    for (const path of this.#earlier.keys()) if (path.startsWith(start)) earlier.push(path);
    if (earlier.length > 0 && this.#keep(earlier, basis)) return;
    const files = await make();
    await this.write(files.map(({ path, ...made }) => ({ path: `${folder}/${path}`, basis, make: () => made })));
  }

  /** Keeps the earlier export's files, if all of them are intact and were made from `basis`. */
  #keep(paths: readonly string[], basis: string): boolean {
    if (paths.some((path) => this.#earlier.get(path)?.basis !== basis)) return false;
    for (const path of paths) this.#entries.set(path, this.#earlier.get(path) ?? { hash: "" });
    return true;
  }

  async #stage(files: readonly ExportFile[]): Promise<void> {
    const writes: (ExportWrite & { path: string; basis: string | undefined })[] = [];
    const contents = await Promise.all(files.map(({ make }) => make()));
    for (const [index, { path, basis }] of files.entries()) {
      const made = contents[index];
      const place = { target: this.#staged(path), unless: this.#earlier.get(path)?.hash };
      if (made) writes.push({ ...made, ...place, path, basis: made.isStandIn ? undefined : basis });
    }
    if (writes.length === 0) return;
    const hashes = await runInPool<string[]>({ module: "export", name: "writeFiles" }, writes);
    for (const [index, { path, basis }] of writes.entries())
      this.#entries.set(path, { hash: hashes[index] ?? "", basis });
  }

  #staged(path: string): string {
    return `${this.#staging}/${this.#numbers.get(path)}`;
  }

  /** Moves the new files into place, and then removes the stale ones. */
  async finish(): Promise<ExportCounts> {
    const stale = [...this.#earlier.keys()].filter((path) => !this.#entries.has(path));
    const changed = [...this.#entries].flatMap(([path, { hash }]) =>
      hash === this.#earlier.get(path)?.hash ? [] : path,
    );
    noteInManifest(this.#path, changed);
    // Where case is ignored, removing the old spelling of a name afterwards would remove the new file.
    const staleNames = new Set(stale.map(folded));
    const waiting = changed.filter((path) => staleNames.has(folded(path)) || !this.#moveIn(path));
    const removed = stale.filter((path) => existsSync(this.#path + path));
    for (const path of removed) removeWithEmptyFolders(this.#path, path.slice(1));
    // A stale file may have lain where a folder is now needed.
    const refused = waiting.filter((path) => !this.#moveIn(path)).sort();
    for (const path of refused) this.#entries.delete(path);
    for (const [path, { hash, basis, mark }] of this.#entries) {
      if (mark !== undefined) continue;
      const earlier = this.#earlier.get(path);
      this.#entries.set(path, { hash, basis, mark: earlier?.hash === hash ? earlier.mark : markOf(this.#path + path) });
    }
    writeManifest(this.#path, join(this.#staging, "manifest"), this.#entries);
    await saveMarks(this.#repository, this.#entries);
    const written = changed.length - refused.length;
    return { written, unchanged: this.#entries.size - written, removed: removed.length, refused };
  }

  async discardUnfinished(): Promise<void> {
    // After a failure, other pictures may still be on their way into the staging folder.
    await this.#pictureQueue.onIdle();
    rmSync(this.#staging, { recursive: true, force: true });
  }

  #moveIn(path: string): boolean {
    try {
      mkdirSync(dirname(this.#path + path), { recursive: true });
      renameSync(this.#staged(path), this.#path + path);
      return true;
    } catch (error) {
      if (hasCode(error, ...invalidNameCodes)) return false;
      throw error;
    }
  }
}
