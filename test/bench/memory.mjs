// The resident memory of a process, together with every process that it has started.
import { readdirSync, readFileSync } from "node:fs";

function megabytesOf(pid) {
  return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
}

const childrenOf = (pid) =>
  readdirSync(`/proc/${pid}/task`).flatMap(
    (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? [],
  );

export function megabytesNow(pid) {
  try {
    return childrenOf(pid).reduce((sum, child) => sum + megabytesNow(child), megabytesOf(pid));
  } catch (error) {
    // The process, or one of its threads, has just ended.
    if (error.code === "ENOENT" || error.code === "ESRCH") return 0;
    throw error;
  }
}

/** The most that it takes while `work` runs. */
export async function peakDuring(pid, work) {
  let peak = 0;
  const sample = () => {
    peak = Math.max(peak, megabytesNow(pid));
  };
  const timer = setInterval(sample, 50);
  try {
    await work();
  } finally {
    clearInterval(timer);
  }
  sample();
  return peak;
}
