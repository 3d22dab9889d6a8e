import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";

/** What a fresh volume holds. */
export const lostAndFound = "lost+found";
const unfinished = ".donabe-unfinished-";

export const isNewOrEmpty = (dir: string): boolean =>
  !existsSync(dir) ||
  (statSync(dir).isDirectory() &&
    readdirSync(dir).every((name) => name === lostAndFound || name.startsWith(unfinished)));

/**
 * Makes a blog in a new or empty folder, so that a failure or a kill leaves nothing that looks like one. The work is done
 * inside it, since the folder may be a mount point, or lie in one that is closed to us.
 */
export async function fillEmptyFolder(dir: string, fill: (scratch: string) => Promise<unknown>): Promise<void> {
  const made = mkdirSync(dir, { recursive: true });
  for (const name of readdirSync(dir))
    if (name.startsWith(unfinished)) rmSync(join(dir, name), { recursive: true, force: true });
  const scratch = join(dir, unfinished + randomUUID());
  try {
    mkdirSync(scratch);
    await fill(scratch);
    // Those with a dot go first, since they say what is private.
    for (const name of readdirSync(scratch).sort()) renameSync(join(scratch, name), join(dir, name));
  } catch (error) {
    if (made) rmSync(dir, { recursive: true, force: true });
    throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
