// Work that takes long is done under a name that holds the id of its process, so that the next can clear up after a kill.

import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { hasCode, orUndefined } from "./errors.js";

export const unfinishedName = /(?:^|\/)\.donabe-unfinished-(\d+)$/;

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, "EPERM");
  }
}

/**
 * Whether `name` is unfinished work that no other process is still doing. A name with this process's own id counts as
 * abandoned, because in a container an earlier process may have had the same id.
 */
export function isAbandoned(name: string): boolean {
  const pid = Number(unfinishedName.exec(name)?.[1]);
  return pid > 0 && (pid === process.pid || !isRunning(pid));
}

/** A free path in `dir`, for a file or a folder. */
export function unfinishedIn(dir: string): string {
  for (const name of readdirSync(dir).filter(isAbandoned))
    orUndefined(() => rmSync(join(dir, name), { recursive: true }));
  return join(dir, `.donabe-unfinished-${process.pid}`);
}

/** Like `unfinishedIn`, but for a command: whatever is at the path is removed when the process ends or is stopped. */
export function unfinishedUntilExit(dir: string): string {
  const path = unfinishedIn(dir);
  process.on("exit", () => rmSync(path, { recursive: true, force: true }));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
  return path;
}
