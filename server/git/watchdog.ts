import { type ChildProcess, spawn } from "node:child_process";
import { Socket } from "node:net";

// Each line lists the process groups that are running. The input ends when donabe does, even if it was killed.
const script = `while read -r line; do groups=$line; done
[ -n "$groups" ] || exit 0
kill -s TERM -- $groups
sleep 2
kill -s KILL -- $groups`;

const groups = new Set<number>();
let watchdog: ChildProcess | undefined;

/**
 * If this process ends first, the watchdog stops `child` and all that it started. `child` must lead a process group.
 */
export function stopWithThisProcess(child: ChildProcess): void {
  const { pid } = child;
  if (pid === undefined) return;
  groups.add(pid);
  tellWatchdog();
  child.once("exit", () => {
    groups.delete(pid);
    tellWatchdog();
  });
}

function tellWatchdog(): void {
  watchdog ??= startWatchdog();
  watchdog.stdin?.write(`${[...groups].map((pid) => -pid).join(" ")}\n`);
}

function startWatchdog(): ChildProcess {
  const child = spawn("/bin/sh", ["-c", script], {
    cwd: "/",
    env: { PATH: process.env.PATH },
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  // The watchdog's errors are ignored: git works without it, as it must on a system that has no shell.
  child.on("error", () => {}).stdin?.on("error", () => {});
  child.on("exit", (_code, signal) => {
    watchdog = undefined;
    if (signal && groups.size > 0) tellWatchdog();
  });
  child.unref();
  if (child.stdin instanceof Socket) child.stdin.unref();
  return child;
}
