import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { hasCode, orUndefined } from "./errors.js";

interface WholeWrite {
  readonly mode?: number | undefined;
  readonly flush?: boolean;
  /** The folder for the temporary file, which otherwise lies beside its target. */
  readonly scratch?: string | undefined;
  readonly putInPlace?: (temporary: string, path: string) => void;
}

/** Writes a temporary file and renames it, so that nobody ever reads half a file. It makes the folders that are missing. */
export function writeWhole(path: string, data: string | Buffer, options: WholeWrite = {}): void {
  const { mode, flush, scratch = dirname(path), putInPlace = renameSync } = options;
  const temporary = join(scratch, `.donabe-${randomUUID()}`);
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(temporary, data, { mode, flush });
    putInPlace(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Creates a file, such as a lock, only if it does not exist yet. It gives false if the file exists. */
export function createNew(path: string, text: string): boolean {
  try {
    writeFileSync(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    if (hasCode(error, "EEXIST")) return false;
    // A full disk leaves an empty file. After any other failure, a file that is there is someone else's.
    if (hasCode(error, "ENOSPC", "EDQUOT")) rmSync(path, { force: true });
    throw error;
  }
}

/** Empty if it cannot be read. */
export const readOrEmpty = (path: string): string => orUndefined(() => readFileSync(path, "utf8")) ?? "";
