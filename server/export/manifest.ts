import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { orUndefined } from "../base/errors.js";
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

/** What an earlier export left. */
export interface Earlier {
  readonly files: ReadonlySet<string>;
  /** Those that are still as it wrote them. */
  readonly intact: ReadonlyMap<string, ManifestEntry>;
}

const filesInJob = 500;

/** Whether a path stays inside the folder, and out of its repository. */
export const isSafePath = (path: string): boolean => !/(^|\/)(\.\.|\.git)(\/|$)/.test(path);

export async function readEarlier(out: string): Promise<Earlier> {
  const manifest = join(out, manifestName);
  const files = new Set<string>();
  const entries: [string, ManifestEntry][] = [];
  for (const line of existsSync(manifest) ? readFileSync(manifest, "utf8").split(/\r?\n/) : []) {
    const [file, hash, basis] = textsIn(line);
    if (!file || !isSafePath(file)) continue;
    files.add(file);
    if (hash) entries.push([file, { hash, basis }]);
  }
  const jobs: Promise<(string | undefined)[]>[] = [];
  for (let start = 0; start < entries.length; start += filesInJob) {
    const paths = entries.slice(start, start + filesInJob).map(([file]) => `${out}/${file}`);
    jobs.push(runInPool({ module: "export", name: "hashFiles" }, paths));
  }
  const hashes = (await Promise.all(jobs)).flat();
  return { files, intact: new Map(entries.filter(([, { hash }], index) => hash === hashes[index])) };
}

function textsIn(line: string): string[] {
  // An interrupted export can leave half a line.
  return [orUndefined(() => JSON.parse(line))].flat().filter((value) => typeof value === "string");
}

/** Done before the files appear, so that the next export can clear up after one that was interrupted. */
export function noteInManifest(out: string, files: readonly string[]): void {
  appendFileSync(join(out, manifestName), files.map((file) => `\n${JSON.stringify(file)}`).join(""));
}

export function writeManifest(out: string, scratch: string, entries: ReadonlyMap<string, ManifestEntry>): void {
  const lines = [...entries].map(([file, { hash, basis }]) =>
    JSON.stringify(basis ? [file, hash, basis] : [file, hash]),
  );
  writeFileSync(scratch, `${lines.sort().join("\n")}\n`);
  renameSync(scratch, join(out, manifestName));
}
