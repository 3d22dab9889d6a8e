import { hasCode } from "../base/errors.js";
import type { FileInfo, Tree } from "./tree.js";

// A pointer is three short lines, and one more for each LFS extension. No file of another size is opened.
const [fewestBytes, mostBytes] = [120, 400];
/** The line with the version of Git LFS's format, and later the line with the real file's hash. */
const pointer = /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\/v1\r?\n(.*\r?\n)*oid sha256:[\da-f]{64}\r?\n/;

export const mayBeLfsPointer = (size: number): boolean => size >= fewestBytes && size <= mostBytes;
export const holdsLfsPointer = (bytes: Buffer): boolean => pointer.test(bytes.toString("latin1"));

const verdicts = new WeakMap<FileInfo, boolean>();

/** Whether a file is the note that Git LFS commits in place of the real one. */
export function isLfsPointer(tree: Tree, file: string, info: FileInfo): boolean {
  if (!mayBeLfsPointer(info.size)) return false;
  try {
    const verdict = verdicts.get(info) ?? holdsLfsPointer(tree.read(file, info.size));
    verdicts.set(info, verdict);
    return verdict;
  } catch (error) {
    // What cannot be read cannot be served either.
    if (hasCode(error, "ENOENT", "EACCES", "EPERM")) return false;
    throw error;
  }
}
