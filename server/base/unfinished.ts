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

/** Whether no other process is at work there. In a container, an earlier one may have had this one's id. */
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

/** The same, for a command, which removes it when it ends or is stopped. */
export function unfinishedUntilExit(dir: string): string {
  const path = unfinishedIn(dir);
  process.on("exit", () => rmSync(path, { recursive: true, force: true }));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
  return path;
}
