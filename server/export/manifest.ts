import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { orUndefined } from "../base/errors.js";
import { present } from "../base/present.js";
import { runInPool } from "../base/worker-pool.js";
import { exportMark } from "../files/left-out.js";

/**
 * Lists the export's own files, one a line: `"path"`, or `["path", hash, basis]` once it is complete. Nothing else in
 * the folder is ever removed. It gets published, so it names only public files, and holds no time and no setting.
 */
export const manifestName = exportMark;

export interface ManifestEntry {
  /** Of the file's bytes. */
  readonly hash: string;
  /** For a page, the hash of all that it was made from. */
  readonly basis?: string | undefined;
}

/** The paths that an earlier export left, each with its entry if the file is still as it was written. */
export type Earlier = ReadonlyMap<string, ManifestEntry | undefined>;

const filesInJob = 500;

/** Whether a path stays inside the folder, and out of its repository. */
export const isSafePath = (path: string): boolean => !/(^|\/)(\.\.|\.git)(\/|$)/.test(path);

export async function readEarlier(out: string): Promise<Earlier> {
  const manifest = join(out, manifestName);
  const lines = existsSync(manifest) ? readFileSync(manifest, "utf8").split(/\r?\n/) : [];
  const listed = lines.map(textsIn).filter(([file]) => file && isSafePath(file));
  const jobs: Promise<(string | undefined)[]>[] = [];
  for (let start = 0; start < listed.length; start += filesInJob) {
    const paths = listed.slice(start, start + filesInJob).map(([file]) => `${out}/${file}`);
    jobs.push(runInPool({ module: "export", name: "hashFiles" }, paths));
  }
  const hashes = (await Promise.all(jobs)).flat();
  return new Map(
    listed.map(([file, hash, basis], index) => [
      `/${file}`,
      hash && hash === hashes[index] ? { hash, basis } : undefined,
    ]),
  );
}

function textsIn(line: string): string[] {
  // An interrupted export can leave half a line.
  return [orUndefined(() => JSON.parse(line))].flat().filter((value) => typeof value === "string");
}

/** Done before the files appear, so that the next export can clear up after one that was interrupted. */
export function noteInManifest(out: string, paths: readonly string[]): void {
  appendFileSync(join(out, manifestName), paths.map((path) => `\n${JSON.stringify(path.slice(1))}`).join(""));
}

export function writeManifest(out: string, scratch: string, entries: ReadonlyMap<string, ManifestEntry>): void {
  const lines = [...entries].map(([path, { hash, basis }]) => JSON.stringify(present([path.slice(1), hash, basis])));
  writeFileSync(scratch, `${lines.sort().join("\n")}\n`);
  renameSync(scratch, join(out, manifestName));
}
