import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { orUndefined } from "../base/errors.js";
import { pinnedOptions } from "./pinned-settings.js";
import { stopWithThisProcess } from "./watchdog.js";

export type Environment = Readonly<Record<string, string>>;

/** A folder, with what holds for every command that runs there. */
export interface GitFolder {
  readonly root: string;
  /** Variables that make git read objects, or use an index, kept apart from the repository's own. */
  readonly env?: Environment;
  /** Hears of each process that `runGit` starts. */
  readonly onSpawn?: (pid: number) => void;
}

export type GitPlace = string | GitFolder;

interface RunOptions {
  readonly input?: string | Buffer;
  /** Exit codes that are an answer rather than a failure, besides 0. */
  readonly allow?: readonly number[];
  readonly signal?: AbortSignal;
  readonly onOutput?: (chunk: Buffer) => void;
}

export class GitError extends Error {}

// A hook inherits variables that point git at one repository, others change what a path means, and no child needs our secrets.
const notInherited = new Set([
  "GIT_DIR",
  "GIT_WORK_TREE",
  "GIT_COMMON_DIR",
  "GIT_INDEX_FILE",
  "GIT_PREFIX",
  "GIT_OBJECT_DIRECTORY",
  "GIT_ALTERNATE_OBJECT_DIRECTORIES",
  "GIT_QUARANTINE_PATH",
  ...["LITERAL", "GLOB", "NOGLOB", "ICASE"].map((kind) => `GIT_${kind}_PATHSPECS`),
  "DONABE_TOKEN",
  "DONABE_WEBHOOK_SECRET",
]);

function gitEnvironment(extra: Environment = {}): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !notInherited.has(name));
  return {
    ...Object.fromEntries(inherited),
    LC_ALL: "C",
    GIT_TERMINAL_PROMPT: "0",
    // Reading must never take the index lock from under an author.
    GIT_OPTIONAL_LOCKS: "0",
    // Otherwise `git log` makes a system call for every commit.
    GIT_FLUSH: "0",
    ...extra,
  };
}

/** How long git may stay silent before it counts as hung. */
export function patienceMs(): number {
  return (Number(process.env.DONABE_GIT_TIMEOUT) || 120) * 1000;
}

export function hungError(command: string): GitError {
  return new GitError(
    `git ${command} gave no answer for ${patienceMs() / 1000} s and was stopped; DONABE_GIT_TIMEOUT sets this limit`,
  );
}

const commandIn = (args: readonly string[]): string => args.find((arg) => /^[a-z][a-z-]*$/.test(arg)) ?? "";

const groupLeaders = new WeakSet<ChildProcess>();
let isShielded = false;

/**
 * Ctrl-C signals every process in the terminal's group. From this call on, git runs outside that group, so that a server
 * can finish its writes before it exits.
 */
export function shieldGitFromCtrlC(): void {
  // Windows is left out, because a detached process opens a window there.
  isShielded = process.platform !== "win32";
}

/** Whether git is to run in a process group of its own. In such a group it cannot use the terminal. */
function needsOwnGroup(command: string): boolean {
  // These run before anything is served, and may ask for an SSH passphrase.
  if (command === "clone" || command === "ls-remote") return false;
  // `fetch` and `push` start helper processes, which must be stopped together with them.
  return isShielded || command === "fetch" || command === "push";
}

export function spawnGit(place: GitPlace, args: readonly string[], stdio: StdioOptions = "pipe"): ChildProcess {
  const { root: cwd, env } = typeof place === "string" ? { root: place } : place;
  const detached = needsOwnGroup(commandIn(args));
  const child = spawn("git", [...pinnedOptions, ...args], { cwd, env: gitEnvironment(env), stdio, detached });
  if (detached) {
    groupLeaders.add(child);
    stopWithThisProcess(child);
  }
  // Git may exit before it has read its input; the exit code tells why.
  child.stdin?.on("error", () => {});
  return child;
}

/** Stops git with SIGTERM before trying SIGKILL, because SIGTERM lets git remove its own lock files. */
export function stopGit(child: ChildProcess): void {
  const { pid, exitCode } = child;
  // The group's processes may all have ended, or the system may have no process groups.
  if (groupLeaders.has(child) && pid && exitCode === null) orUndefined(() => process.kill(-pid, "SIGTERM"));
  child.kill("SIGTERM");
  setTimeout(() => child.kill("SIGKILL"), 2000).unref();
  for (const stream of child.stdio) stream?.destroy();
}

export function withoutCredentials(text: string): string {
  return text.replace(/(\b[a-z][a-z0-9+.-]{0,20}:\/\/)\S*@/gi, "$1");
}

export function runGit(
  place: GitPlace,
  args: readonly string[],
  options: RunOptions = {},
): Promise<{ code: number; output: Buffer }> {
  const command = commandIn(args);
  return new Promise((resolve, reject) => {
    options.signal?.throwIfAborted();
    const child = spawnGit(place, args);
    const stop = (): void => stopGit(child);
    options.signal?.addEventListener("abort", stop);
    const output: Buffer[] = [];
    let complaints = "";
    const timer = setTimeout(() => {
      stop();
      reject(hungError(command));
    }, patienceMs());
    child.stdout?.on("data", (chunk: Buffer) => {
      output.push(chunk);
      options.onOutput?.(chunk);
      timer.refresh();
    });
    child.stderr?.setEncoding("utf8").on("data", (chunk: string) => {
      complaints = (complaints + chunk).slice(-2000);
      timer.refresh();
    });
    child.on("error", (error: NodeJS.ErrnoException) => {
      clearTimeout(timer);
      reject(error.code === "ENOENT" ? new GitError("git is not installed or not on PATH") : error);
    });
    child.on("close", (code, signal) => {
      options.signal?.removeEventListener("abort", stop);
      clearTimeout(timer);
      if (signal === "SIGINT" && groupLeaders.has(child)) {
        // Running git again is safe: Ctrl-C can reach this child only before it has left our process group, and so
        // before git has done anything.
        resolve(runGit(place, args, options));
      } else if (code !== null && (code === 0 || options.allow?.includes(code))) {
        resolve({ code, output: Buffer.concat(output) });
      } else {
        const reason = complaints.trim().replace(/\s*[\r\n]\s*/g, " ") || `exit code ${code}`;
        reject(new GitError(withoutCredentials(`git ${command} failed: ${reason}`)));
      }
    });
    child.stdin?.end(options.input);
    if (child.pid !== undefined && typeof place !== "string") place.onSpawn?.(child.pid);
  });
}

export async function gitLine(place: GitPlace, args: readonly string[], options?: RunOptions): Promise<string> {
  return (await runGit(place, args, options)).output.toString().replace(/\n$/, "");
}

/** The output of a command given `-z`. */
export async function gitRecords(place: GitPlace, args: readonly string[], options?: RunOptions): Promise<string[]> {
  return (await runGit(place, args, options)).output.toString().split("\0").slice(0, -1);
}
