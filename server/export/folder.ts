import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import PQueue from "p-queue";
import { hasCode } from "../base/errors.js";
import { commandLog } from "../base/log.js";
import { runInPool } from "../base/worker-pool.js";
import { isWithin } from "../files/file-paths.js";
import { removeWithEmptyFolders } from "../files/remove-file.js";
import { picturesAtOnce } from "../images/sharp.js";
import type { Site } from "../site/site.js";
import { contentHash } from "./content-hash.js";
import { invalidNameCodes } from "./invalid-names.js";
import {
  type Earlier,
  isSafePath,
  type ManifestEntry,
  manifestName,
  noteInManifest,
  writeManifest,
} from "./manifest.js";
import { pageStamp } from "./page-stamp.js";
import type { ExportPicture } from "./pictures.js";
import type { ExportFile } from "./plan.js";
import type { ExportWrite } from "./worker.js";

export interface ExportCounts {
  readonly written: number;
  readonly unchanged: number;
  readonly removed: number;
  /** The paths that the file system would not take. */
  readonly refused: readonly string[];
}

type ExportedContent = { content: string | Uint8Array } | { copyOf: string };

interface Due {
  readonly file: string;
  readonly basis: string | undefined;
  readonly write: ExportWrite;
}

/** As a file system that ignores case sees a name. */
const folded = (file: string): string => file.normalize().toLowerCase();

/** The folder that `donabe build` writes into. What it holds changes only once every new file has been made. */
export class ExportFolder {
  readonly #path: string;
  readonly #blogDir: string;
  readonly #earlier: Earlier;
  readonly #stamp: string;
  /** Where new files wait. A first export has nothing to protect, and does without. */
  readonly #staging: string;
  readonly #entries = new Map<string, ManifestEntry>();
  /** By file, where it was written. */
  readonly #written = new Map<string, string>();
  readonly #refused: string[] = [];
  readonly #pictures = new Set<string>();
  readonly #pictureQueue = new PQueue({ concurrency: picturesAtOnce });
  readonly #warnings = new Set<string>();
  #stagedCount = 0;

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
    const isRead = !isWithin("..", inBlog) && site.layout.folders.some((folder) => isWithin(folder, inBlog));
    // Of a blog that is read whole, the exports at its top are left out.
    const isLeftOut = site.format.folders.includes("") && /^[^/]+$/.test(inBlog);
    if (isRead && !isLeftOut && !/(^|\/)(_site$|\.)/.test(inBlog)) {
      throw new Error(
        `${out} lies among the blog's own files, so it would be exported into itself; name a folder outside them`,
      );
    }
    mkdirSync(out, { recursive: true });
    this.#path = realpathSync(out);
    this.#blogDir = site.place.dir;
    this.#earlier = earlier;
    this.#stamp = pageStamp(site);
    this.#staging = join(this.#path, `${manifestName}-new`);
    noteInManifest(this.#path, []);
    this.discardUnfinished();
    mkdirSync(this.#staging);
  }

  get #isFirst(): boolean {
    return this.#earlier.files.size === 0;
  }

  /** Writes those that differ from what the folder holds. */
  async write(files: readonly (ExportFile | ExportPicture)[]): Promise<void> {
    await this.#writeFiles(files.flatMap((made) => ("make" in made ? [] : made)));
    const pictures = files.flatMap((made) => ("make" in made ? made : []));
    const jobs = pictures.map((picture) => this.#pictureQueue.add(() => this.#writePicture(picture)));
    // None may still be at work when a failure is cleared up.
    await Promise.allSettled(jobs);
    await Promise.all(jobs);
  }

  /** For files that are made together, and have `folder` to themselves. `basis` is the hash of all they are made from. */
  async writeFolder(
    folder: string,
    basis: string,
    make: () => Promise<readonly { path: string; content: Uint8Array }[]>,
  ): Promise<void> {
    const prefix = `${folder.slice(1)}/`;
    const earlier = [...this.#earlier.files].filter((file) => file.startsWith(prefix));
    const kept = earlier.flatMap((file) => {
      const entry = this.#earlier.intact.get(file);
      return entry?.basis === basis ? { file, entry } : [];
    });
    if (kept.length > 0 && kept.length === earlier.length) {
      for (const { file, entry } of kept) this.#entries.set(file, entry);
    } else await this.#send((await make()).map(({ path, content }) => this.#due(prefix + path, basis, { content })));
  }

  async #writePicture({ path, basis: given, make }: ExportPicture): Promise<void> {
    if (this.#pictures.has(path)) return;
    this.#pictures.add(path);
    const file = path.slice(1);
    if (!isSafePath(file)) return;
    const basis = given && contentHash([given]);
    const before = this.#earlier.intact.get(file);
    if (basis && before?.basis === basis) return void this.#entries.set(file, before);
    let isSound = true;
    const content = await make((message) => {
      if (!this.#warnings.has(message)) commandLog.warn(message);
      this.#warnings.add(message);
      isSound = false;
    });
    if (content) await this.#send([this.#due(file, isSound ? basis : undefined, { content })]);
  }

  async #writeFiles(files: readonly ExportFile[]): Promise<void> {
    const bases = new Map<string, string>();
    const due: Due[] = [];
    for (const made of files) {
      const file = made.path.slice(1);
      const before = this.#earlier.intact.get(file);
      let basis: string | undefined;
      if ("model" in made) {
        basis = bases.get(made.model) ?? contentHash([this.#stamp, made.model]);
        bases.set(made.model, basis);
      }
      if (basis && before?.basis === basis) {
        this.#entries.set(file, before);
        continue;
      }
      due.push(this.#due(file, basis, this.#sourceOf(made)));
    }
    if (due.length > 0) await this.#send(due);
  }

  #due(file: string, basis: string | undefined, source: ExportedContent): Due {
    const target = this.#isFirst ? `${this.#path}/${file}` : `${this.#staging}/${this.#stagedCount++}`;
    return { file, basis, write: { target, unless: this.#earlier.intact.get(file)?.hash, ...source } };
  }

  async #send(due: readonly Due[]): Promise<void> {
    if (this.#isFirst)
      noteInManifest(
        this.#path,
        due.map(({ file }) => file),
      );
    const writes = due.map(({ write }) => write);
    const hashes = await runInPool<(string | undefined)[]>({ module: "export", name: "writeFiles" }, writes);
    for (const [index, { file, basis, write }] of due.entries()) {
      const hash = hashes[index];
      if (hash) this.#entries.set(file, { hash, basis });
      else this.#refused.push(`/${file}`);
      if (hash && hash !== write.unless) this.#written.set(file, write.target);
    }
  }

  #sourceOf(made: ExportFile): ExportedContent {
    if ("copyOf" in made) return { copyOf: join(this.#blogDir, made.copyOf) };
    return { content: "model" in made ? made.render() : made.content };
  }

  /** Moves the new files into place, and then removes the stale ones. */
  finish(): ExportCounts {
    const stale = [...this.#earlier.files].filter((file) => !this.#entries.has(file));
    const staged = this.#isFirst ? [] : [...this.#written];
    noteInManifest(
      this.#path,
      staged.map(([file]) => file),
    );
    // Where case is ignored, removing the old spelling of a name afterwards would remove the new file.
    const staleNames = new Set(stale.map(folded));
    const waiting = staged.filter(([file, from]) => staleNames.has(folded(file)) || !this.#moveIn(file, from));
    const removed = stale.filter((file) => existsSync(join(this.#path, file)));
    for (const file of removed) removeWithEmptyFolders(this.#path, file);
    // A stale file may have lain where a folder is now needed.
    for (const [file, from] of waiting) {
      if (this.#moveIn(file, from)) continue;
      this.#refused.push(`/${file}`);
      this.#entries.delete(file);
      this.#written.delete(file);
    }
    writeManifest(this.#path, join(this.#staging, "manifest"), this.#entries);
    const written = this.#written.size;
    return { written, unchanged: this.#entries.size - written, removed: removed.length, refused: this.#refused.sort() };
  }

  discardUnfinished(): void {
    rmSync(this.#staging, { recursive: true, force: true });
  }

  #moveIn(file: string, from: string): boolean {
    const target = join(this.#path, file);
    try {
      mkdirSync(dirname(target), { recursive: true });
      renameSync(from, target);
      return true;
    } catch (error) {
      if (hasCode(error, ...invalidNameCodes)) return false;
      throw error;
    }
  }
}
