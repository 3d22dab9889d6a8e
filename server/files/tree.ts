import { isWithin } from "./file-paths.js";

export interface FileInfo {
  readonly size: number;
  readonly modified: number;
  /** With the size and `modified`, these tell whether the file is still the same. */
  readonly changed: number;
  readonly inode: number;
  /** Where a symbolic link leads, inside the blog. */
  readonly linkedTo?: string;
  /** Set for a file that is untracked, in a submodule or behind a link, where `git grep` does not look. */
  readonly isBeyondGit?: boolean;
  /** Set for a file of a branch, which is in git and not on the disk. */
  readonly blob?: string | undefined;
}

export type Files = ReadonlyMap<string, FileInfo>;

/** Every path that may have changed on disk. A committed path cannot be ignored, so git need not be asked about it. */
export type Touched = ReadonlyMap<string, "noticed" | "committed">;

/** Where a site's files come from. A file that has not changed keeps its `FileInfo` object. */
export interface Tree {
  list(folders: readonly string[]): Promise<Files>;
  read(path: string, size: number): Buffer;
  /** `has` and `read` reach any path in the blog, listed or not. */
  has(path: string): boolean;
  readConfig(path: string): Buffer | undefined;
}

/** A file's new state, or null for its removal. `bytes` is there for every file that loading a site can read. */
export type FileChange = { readonly size: number; readonly bytes?: Buffer | undefined; readonly blob?: string } | null;

/** The tree as it would be after `changes`, for checking a write before it happens. `listed` saves listing `base` again. */
export function changedTree(
  base: Tree,
  listed: { files: Files; format: { folders: readonly string[] } } | undefined,
  changes: ReadonlyMap<string, FileChange>,
): Tree {
  const now = Date.now();
  return {
    async list(folders) {
      const files = new Map(listed?.format.folders.join() === folders.join() ? listed.files : await base.list(folders));
      for (const [path, change] of changes) {
        if (!change) files.delete(path);
        else if (folders.some((folder) => isWithin(folder, path))) {
          files.set(path, { size: change.size, modified: now, changed: now, inode: 0, blob: change.blob });
        }
      }
      return files;
    },
    read: (path, size) => (changes.has(path) ? (changes.get(path)?.bytes ?? Buffer.alloc(0)) : base.read(path, size)),
    has(path) {
      if (changes.has(path)) return changes.get(path) !== null;
      return base.has(path) || [...changes].some(([file, change]) => change && isWithin(path, file));
    },
    readConfig: (path) => (changes.has(path) ? changes.get(path)?.bytes : base.readConfig(path)),
  };
}
