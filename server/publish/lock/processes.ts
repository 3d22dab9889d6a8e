import { readFileSync } from "node:fs";
import * as z from "zod";
import { orUndefined } from "../../base/errors.js";
import { isRunning } from "../../base/unfinished.js";

/** A pid with the process's start time, because pids come round again, in a container at every start. */
export const processId = z.object({ pid: z.number(), started: z.string() });
export type ProcessId = z.infer<typeof processId>;

/** Undefined without Linux's /proc. */
function procFields(pid: number): { state: string; started: string } | undefined {
  const stat = orUndefined(() => readFileSync(`/proc/${pid}/stat`, "latin1"));
  const fields = stat?.slice(stat.lastIndexOf(")") + 2).split(" ");
  return fields && { state: fields[0] ?? "", started: fields[19] ?? "" };
}

export function identify(pid: number): ProcessId {
  return { pid, started: procFields(pid)?.started ?? "" };
}

export function isAlive({ pid, started }: ProcessId): boolean {
  const fields = procFields(pid);
  if (fields) return fields.started === started && fields.state !== "Z";
  return isRunning(pid);
}
