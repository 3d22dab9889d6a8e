import { statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Repository } from "../git/repository.js";

/** Tells when pushes and saves are rewriting the working tree. */
export interface Writes {
  isUnderWay(repository: Repository): boolean;
  /** Clears up after a write whose process died. */
  recover(repository: Repository): Promise<void>;
}

const pollMs = 10;
// An index lock older than this is an author's open commit message or a leftover, not a checkout in progress.
const checkoutMs = 5000;

export function isBusy(repository: Repository, writes: Writes): boolean {
  const lock = statSync(join(repository.gitDir, "index.lock"), { throwIfNoEntry: false });
  return writes.isUnderWay(repository) || (lock !== undefined && Math.abs(Date.now() - lock.mtimeMs) < checkoutMs);
}

export async function untilQuiet(
  repository: Repository | undefined,
  writes: Writes,
  giveUp: () => boolean,
): Promise<true> {
  while (repository && !giveUp() && isBusy(repository, writes)) {
    await writes.recover(repository);
    await sleep(pollMs);
  }
  return true;
}
