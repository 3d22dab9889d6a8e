// What Linux tells of a process that a test has started.
import { readdirSync, readFileSync, readlinkSync } from "node:fs";

const unlessGone = (read) => {
  try {
    return read();
  } catch {
    return "";
  }
};

/** The ids of its children whose command holds `word`. */
export const childrenOf = (pid, word) =>
  readdirSync("/proc")
    .filter((other) => unlessGone(() => readFileSync(`/proc/${other}/status`, "latin1")).includes(`\nPPid:\t${pid}\n`))
    .filter((child) => unlessGone(() => readFileSync(`/proc/${child}/cmdline`, "latin1")).includes(word))
    .map(Number);

export const openFilesOf = (pid) =>
  readdirSync(`/proc/${pid}/fd`).map((descriptor) => unlessGone(() => readlinkSync(`/proc/${pid}/fd/${descriptor}`)));

/** The most that it has had in memory so far. */
export const peakMegabytesOf = (pid) => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "latin1"))[1] / 1024;
