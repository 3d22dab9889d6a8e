import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { batchesOf } from "../base/batches.js";
import { orUndefined } from "../base/errors.js";
import { commandLog } from "../base/log.js";
import { present } from "../base/present.js";
import { runInPool } from "../base/worker-pool.js";
import { exportMark } from "../files/left-out.js";
import type { DiskCache } from "../git/disk-cache.js";
import { diskCache } from "../git/disk-cache.js";
import type { Repository } from "../git/repository.js";
import type { SeenFile } from "./file-marks.js";

/**
 * Lists the export's own files, one a line: `"path"`, or `["path", hash, basis]` once it is complete. Nothing else in
 * the folder is ever removed. It gets published, so it names only public files, and holds no time and no setting.
 */
export const manifestName = exportMark;

export interface ManifestEntry {
  /** The hash of the file's bytes. */
  readonly hash: string;
  /** For a page, the hash of all that it was made from. */
  readonly basis?: string | undefined;
  /** See `markOf`. */
  readonly mark?: string | undefined;
}

/** The paths that an earlier export left, each with its entry if the file is still as it was written. */
export type Earlier = ReadonlyMap<string, ManifestEntry | undefined>;

const filesInJob = 2000;

/** Whether a path stays inside the folder, and out of its repository. */
export const isSafePath = (path: string): boolean => !/(^|\/)(\.\.|\.git)(\/|$)/.test(path);

const cacheOfMarks = (repository: Repository | undefined): DiskCache<[path: string, SeenFile][]> | undefined =>
  repository && diskCache(repository, "exported-files", commandLog.warn);

export async function readEarlier(out: string, repository: Repository | undefined): Promise<Earlier> {
  const manifest = join(out, manifestName);
  if (!existsSync(manifest)) return new Map();
  const lines = readFileSync(manifest, "utf8").split(/\r?\n/);
  const listed = lines.map(textsIn).filter(([file]) => file && isSafePath(file));
  const known = new Map(await cacheOfMarks(repository)?.read(""));
  const jobs = Array.from(batchesOf(listed, filesInJob), (batch) => {
    const files = batch.map(([file]) => [`${out}/${file}`, known.get(`/${file}`)]);
    return runInPool<(SeenFile | undefined)[]>({ module: "export", name: "lookAtFiles" }, files);
  });
  const seen = (await Promise.all(jobs)).flat();
  return new Map(
    listed.map(([file, hash, basis], index) => {
      const [found, mark] = seen[index] ?? [];
      return [`/${file}`, hash && hash === found ? { hash, basis, mark } : undefined];
    }),
  );
}

/** Marks are this machine's own, so they are kept out of the manifest. */
export async function saveMarks(
  repository: Repository | undefined,
  entries: ReadonlyMap<string, ManifestEntry>,
): Promise<void> {
  await cacheOfMarks(repository)?.write(
    "",
    Array.from(entries, ([path, { hash, mark = "" }]) => [path, [hash, mark]]),
  );
}

function textsIn(line: string): string[] {
  // An interrupted export can leave half a line.
  return [orUndefined(() => JSON.parse(line))].flat().filter((value) => typeof value === "string");
}

/** Paths are noted before their files appear, so that the next export can clear up after one that was interrupted. */
export function noteInManifest(out: string, paths: readonly string[]): void {
  appendFileSync(join(out, manifestName), paths.map((path) => `\n${JSON.stringify(path.slice(1))}`).join(""));
}

export function writeManifest(out: string, scratch: string, entries: ReadonlyMap<string, ManifestEntry>): void {
  const lines = [...entries].map(([path, { hash, basis }]) => JSON.stringify(present([path.slice(1), hash, basis])));
  writeFileSync(scratch, `${lines.sort().join("\n")}\n`);
  renameSync(scratch, join(out, manifestName));
}
