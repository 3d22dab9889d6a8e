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

/** Has a child that leads a process group of its own, with all that it started, stopped if this process ends first. */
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
  // Git works without it, as it must on a system that has no shell.
  child.on("error", () => {}).stdin?.on("error", () => {});
  child.on("exit", (_code, signal) => {
    watchdog = undefined;
    if (signal && groups.size > 0) tellWatchdog();
  });
  child.unref();
  if (child.stdin instanceof Socket) child.stdin.unref();
  return child;
}
