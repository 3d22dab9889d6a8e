import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Repository, statePath } from "../git/repository.js";

/** The file in donabe's folder that is there while a push or a save is rewriting the working tree. */
export const journalName = "writing";

export const isBeingWritten = (repository: Repository | undefined): boolean =>
  repository !== undefined && existsSync(statePath(repository, journalName));

/** Clears up after a write whose process died. */
export type Recover = (repository: Repository) => Promise<void>;

const pollMs = 10;
// An index lock older than this is an author's open commit message or a leftover, not a checkout in progress.
const checkoutMs = 5000;

export function isBusy(repository: Repository): boolean {
  const lock = statSync(join(repository.gitDir, "index.lock"), { throwIfNoEntry: false });
  return isBeingWritten(repository) || (lock !== undefined && Math.abs(Date.now() - lock.mtimeMs) < checkoutMs);
}

export async function untilQuiet(
  repository: Repository | undefined,
  recover: Recover,
  giveUp: () => boolean,
): Promise<true> {
  while (repository && !giveUp() && isBusy(repository)) {
    await recover(repository);
    await sleep(pollMs);
  }
  return true;
}
