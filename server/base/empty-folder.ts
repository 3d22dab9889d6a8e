import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { orUndefined } from "./errors.js";
import { isAbandoned, unfinishedIn } from "./unfinished.js";

/** What a fresh volume holds. */
export const lostAndFound = "lost+found";

export const isNewOrEmpty = (dir: string): boolean =>
  !existsSync(dir) ||
  (statSync(dir).isDirectory() && readdirSync(dir).every((name) => name === lostAndFound || isAbandoned(name)));

/**
 * Makes a blog in a new or empty folder, so that a failure or a kill leaves nothing that looks like one. The work is done
 * inside it, since the folder may be a mount point, or lie in one that is closed to us.
 */
export async function fillEmptyFolder(dir: string, fill: (scratch: string) => Promise<unknown>): Promise<void> {
  const made = mkdirSync(dir, { recursive: true });
  const scratch = unfinishedIn(dir);
  const requireAlone = (): void => {
    if (!isNewOrEmpty(dir)) throw new Error(`something else is writing to ${dir}; name another folder`);
  };
  let isFilled = false;
  try {
    mkdirSync(scratch);
    requireAlone();
    await fill(scratch);
    requireAlone();
    // Sorting moves the dot files first, since files such as `.gitignore` say what is private.
    for (const name of readdirSync(scratch).sort()) renameSync(join(scratch, name), join(dir, name));
    isFilled = true;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    // `rmdirSync` fails unless the folder is still empty, so nobody else's files are lost.
    if (made && !isFilled) orUndefined(() => rmdirSync(dir));
  }
}
