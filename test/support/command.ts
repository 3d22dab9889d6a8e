import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { findProblems } from "../../server/cli/check.js";
import { readerOf } from "./blog.js";

export const projectDir = fileURLToPath(new URL("../..", import.meta.url));
export const program = `${projectDir}dist/cli/main.js`;

/** Runs the built command to its end. */
export function donabe(args, { cwd, env } = {}) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [program, ...args],
      { cwd, env: { ...process.env, ...env } },
      (error, stdout, stderr) => {
        resolve({ code: error?.code ?? 0, stdout, stderr });
      },
    );
  });
}

/** What `check` finds, without the second or so that starting the command takes. */
export const problemsOf = (repo, options = {}) => findProblems(repo.dir, options);

/** Starts `donabe serve` in a process group of its own. `prefix` is a command to run it under. */
export const startServer = (dir, { args = ["--port", "0"], env, prefix = [], install = projectDir } = {}) =>
  startCommand([...prefix, process.execPath, `${install}/dist/cli/main.js`, "serve", dir, ...args], env);

/** Any command that ends in serving a blog. */
export async function startCommand([command, ...rest], env) {
  const child = spawn(command, rest, { env: { ...process.env, ...env }, detached: true });
  const exited = once(child, "exit");
  let output = "";
  const killAll = () => {
    try {
      process.kill(-child.pid, "SIGKILL");
    } catch {
      // The whole group has ended already.
    }
    return exited;
  };
  onTestFinished(killAll);
  const url = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        output += chunk;
        const [, address] = /^Listening on (\S+)\n/m.exec(output) ?? [];
        if (address) resolve(address);
      });
    }
    child.on("close", () => reject(new Error(`The server ended:\n${output}`)));
  });
  return { ...readerOf(url), child, exited, killAll, output: () => output };
}

/** Runs a unit's command with its environment, on its own port or on `port`. It must quote nothing that a shell reads otherwise. */
export function startUnit(unit, port = /--port (\d+)/.exec(unit)[1]) {
  const [command, secrets] = ["ExecStart", "EnvironmentFile"].map(
    (name) => new RegExp(`^${name}=(.*)$`, "m").exec(unit)[1],
  );
  return startCommand(["sh", "-c", `set -a; . "$0"; exec ${command.replace(/--port \d+/, `--port ${port}`)}`, secrets]);
}
