import { lstatSync } from "node:fs";
import { join } from "node:path";
import { gitLine, gitRecords, runGit } from "./process.js";
import type { Repository } from "./repository.js";

export interface TreeEntry {
  readonly mode: string;
  readonly blob: string;
}

/** One path that differs between two commits, relative to the top of the working tree. */
export interface Difference {
  readonly path: string;
  readonly before: TreeEntry | null;
  readonly after: TreeEntry | null;
}

export const isPlainFile = (entry: TreeEntry | null): entry is TreeEntry => entry?.mode.startsWith("100") === true;

export async function differences(repository: Repository, from: string | null, to: string): Promise<Difference[]> {
  const start = from ?? (await gitLine(repository, ["hash-object", "-t", "tree", "--stdin"]));
  return readDifferences(await gitRecords(repository, ["diff-tree", "-r", "-z", "--no-renames", start, to, "--"]));
}

/** What a commit has in place of each tracked file that may differ from it on the disk. */
export async function differencesFromDisk(repository: Repository, commit: string): Promise<Difference[]> {
  const args = ["diff-index", "-z", "--no-renames", "--ignore-submodules", commit, "--"];
  const found = readDifferences(await gitRecords(repository, args));
  return found.map(({ path, before }) => ({ path, before: null, after: before }));
}

function readDifferences(records: readonly string[]): Difference[] {
  const entry = (mode = "", blob = ""): TreeEntry | null => (/^0+$/.test(blob) ? null : { mode, blob });
  return Array.from({ length: records.length / 2 }, (_, index) => {
    const [oldMode, newMode, oldBlob, newBlob] = records[2 * index]?.slice(1).split(" ") ?? [];
    return { path: records[2 * index + 1] ?? "", before: entry(oldMode, oldBlob), after: entry(newMode, newBlob) };
  });
}

interface Uncommitted {
  /** Tracked files whose text, on disk or staged, is not what is committed. */
  readonly edited: readonly string[];
  /** Files that hold the committed bytes, and that git calls modified only because `.gitattributes` has changed. */
  readonly unnormalised: readonly string[];
}

export async function uncommittedFiles(repository: Repository): Promise<Uncommitted> {
  const args = ["status", "--porcelain", "-z", "--no-renames", "--untracked-files=no", "--ignore-submodules"];
  const records = await gitRecords(repository, args);
  if (records.length === 0) return { edited: [], unnormalised: [] };
  const modified = records
    .flatMap((record) => (record.startsWith(" M") ? record.slice(3) : []))
    .filter((path) => lstatSync(join(repository.root, path), { throwIfNoEntry: false })?.isFile());
  const [staged, raw] = await Promise.all([stagedBlobs(repository), hashFiles(repository, modified, ["--no-filters"])]);
  const untouched = new Set(modified.filter((path, index) => staged.get(path) === raw[index]));
  const edited = records.map((record) => record.slice(3)).filter((path) => !untouched.has(path));
  return { edited, unnormalised: [...untouched] };
}

/** Rewrites the files that differ between two commits. It refuses rather than overwrite an edit. */
export async function switchFiles(repository: Repository, from: string | null, to: string): Promise<void> {
  await refreshIndex(repository);
  await runGit(repository, ["read-tree", "--no-recurse-submodules", "-u", "-m", ...(from ? [from] : []), to]);
}

export async function refreshIndex(repository: Repository): Promise<void> {
  await runGit(repository, ["update-index", "--refresh"], { allow: [1] });
}

/** Stages what each path is after its change. */
export async function setIndexEntries(repository: Repository, changes: readonly Difference[]): Promise<void> {
  // Removals first, so that a file can take the place of a folder.
  const lines = changes
    .toSorted((a, b) => Number(a.after !== null) - Number(b.after !== null))
    .map(({ path, after }) => `${after?.mode ?? 0} ${after?.blob ?? "0".repeat(repository.idLength)}\t${path}\0`);
  await runGit(repository, ["update-index", "-z", "--index-info"], { input: lines.join("") });
}

export async function writeFromIndex(repository: Repository, paths: readonly string[]): Promise<void> {
  const input = paths.map((path) => `${path}\0`).join("");
  await runGit(repository, ["checkout-index", "-f", "-u", "-z", "--stdin"], { input });
}

/** The blob that each working file would become. */
export async function hashFiles(
  repository: Repository,
  paths: readonly string[],
  options: readonly string[] = [],
): Promise<string[]> {
  if (paths.length === 0) return [];
  const input = paths.map((path) => `"${path.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"\n`).join("");
  return (await gitLine(repository, ["hash-object", ...options, "--stdin-paths"], { input })).split("\n");
}

export async function readWholeBlob(repository: Repository, blob: string): Promise<Buffer> {
  return (await runGit(repository, ["cat-file", "blob", blob])).output;
}

/** The blob that each path has in the index. */
export async function stagedBlobs(repository: Repository): Promise<Map<string, string | undefined>> {
  const records = await gitRecords(repository, ["ls-files", "-s", "-z"]);
  return new Map(records.map((record) => [record.slice(record.indexOf("\t") + 1), record.split(" ")[1]]));
}

export async function blobSizes(repository: Repository, blobs: readonly string[]): Promise<Map<string, number>> {
  if (blobs.length === 0) return new Map();
  const input = `${blobs.join("\n")}\n`;
  const sizes = (await gitLine(repository, ["cat-file", "--batch-check=%(objectsize)"], { input })).split("\n");
  return new Map(blobs.map((blob, index) => [blob, Number(sizes[index])]));
}
