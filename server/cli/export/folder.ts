import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { foldersUpFrom, isWithin, parentOf } from "../../files/file-paths.js";
import { removeWithEmptyFolders } from "../../files/remove-file.js";
import type { Site } from "../../site/site.js";
import type { ExportStep } from "../../views/export.js";

/** Lists the export's own files, one JSON string a line. Nothing else in the folder is ever removed. */
const manifestName = ".donabe-export";

const manifestLines = (paths: readonly string[]): string => paths.map((path) => `${JSON.stringify(path)}\n`).join("");

/** The folder that `donabe build` writes into. */
export class ExportFolder {
  readonly path: string;
  readonly #earlier: ReadonlySet<string>;
  readonly #files = new Set<string>();
  readonly #skipped: string[] = [];

  constructor(out: string, site: Site) {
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
    if (isRead && !/(^|\/)(_site$|\.)/.test(inBlog)) {
      throw new Error(
        `${out} lies among the blog's own files, so it would be exported into itself; name a folder outside them`,
      );
    }
    mkdirSync(out, { recursive: true });
    this.path = realpathSync(out);
    const lines = existsSync(manifest) ? (readFileSync(manifest, "utf8").match(/^".*"$/gm) ?? []) : [];
    this.#earlier = new Set(
      lines.map((line): string => JSON.parse(line)).filter((path) => !/(^|\/)\.\.(\/|$)/.test(path)),
    );
  }

  /** The steps, each with only the files that no earlier one has taken or stands in the way of. */
  claim(steps: readonly ExportStep[]): ExportStep[] {
    const folders = new Set<string>();
    const take = (path: string): boolean => {
      const file = path.slice(1);
      if (this.#files.has(file)) return false;
      const above = foldersUpFrom(parentOf(file));
      const fits = !folders.has(file) && !above.some((folder) => this.#files.has(folder));
      if (!fits || /\/(\.\.|\.git)(\/|$)/.test(path)) {
        this.#skipped.push(path);
        return false;
      }
      this.#files.add(file);
      for (const folder of above) folders.add(folder);
      return true;
    };
    const claimed = steps.map((step) => ({ ...step, files: step.files.filter(take) }));
    // Noted first, so that the next export can clear up after one that was interrupted.
    appendFileSync(join(this.path, manifestName), manifestLines([...this.#files]));
    return claimed.filter(({ files }) => files.length > 0);
  }

  /** Done before writing, since a stale file may lie where a folder is now needed. Gives how many went. */
  removeStale(): number {
    const stale = [...this.#earlier].filter((file) => !this.#files.has(file));
    for (const file of stale) removeWithEmptyFolders(this.path, file);
    return stale.length;
  }

  finish(refused: readonly string[]): { written: number; skipped: readonly string[] } {
    for (const path of refused) this.#files.delete(path.slice(1));
    writeFileSync(join(this.path, manifestName), manifestLines([...this.#files]));
    return { written: this.#files.size, skipped: [...this.#skipped, ...refused] };
  }
}
