import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { join } from "node:path";
import { reasonOf } from "../base/errors.js";
import { packagePath } from "../base/package-path.js";
import { asShellWord } from "../base/shell-words.js";
import { statOf } from "../files/blog-folder.js";

export const donabeProgram = packagePath("dist/cli/main.js");

export interface SystemUser {
  readonly uid: number;
  readonly gid: number;
}

export const isRoot = (): boolean => process.getuid?.() === 0;

/**
 * The user whose folder root is looking at. Root must not work in it: git would run what that user has configured, and
 * files of root's would be closed to the server.
 */
export function otherOwnerOf(dir: string): SystemUser | undefined {
  const { uid, gid } = statSync(dir);
  // Root may be the one who serves it, as in a container.
  const isRootsOwn = uid === 0 || statOf(join(dir, ".git/donabe"))?.uid === 0;
  return isRoot() && !isRootsOwn ? { uid, gid } : undefined;
}

interface DonabeRun {
  readonly owner: SystemUser | undefined;
  readonly cwd?: string;
  /** A descriptor for its standard output. */
  readonly output?: number;
}

/** Runs one of donabe's own commands in another process, and gives its exit code. */
export async function runDonabe(args: readonly string[], { owner, cwd, output = 1 }: DonabeRun): Promise<number> {
  const env = owner ? { ...process.env, HOME: homeOfUser(String(owner.uid)), XDG_CONFIG_HOME: undefined } : process.env;
  const child = spawn(process.execPath, [donabeProgram, ...args], { ...owner, cwd, env, stdio: [0, output, 2] });
  const [code] = await once(child, "exit").catch((error) => {
    throw new Error(
      `donabe cannot be run as the folder's owner (${reasonOf(error)}); install Node and donabe for all users`,
    );
  });
  return code ?? 1;
}

/** Runs a program of the system's, never through a shell. Undefined if it is not installed. */
export function tryProgram(
  [name = "", ...args]: readonly string[],
  cwd?: string,
): { isOk: boolean; output: string } | undefined {
  const env = { ...process.env, LC_ALL: "C", PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
  const { error, status, stdout, stderr } = spawnSync(name, args, { cwd, env, encoding: "utf8" });
  return error ? undefined : { isOk: status === 0, output: (status === 0 ? stdout : stdout + stderr).trim() };
}

export const commandText = (command: readonly string[]): string => command.map(asShellWord).join(" ");

export function runSystemProgram(command: readonly string[], cwd?: string): string {
  const result = tryProgram(command, cwd);
  if (!result?.isOk) throw new Error(`${commandText(command)} failed: ${result?.output ?? "it is not installed"}`);
  return result.output;
}

/** The home folder of a user, who is given by name or by id. It is undefined if there is no such user. */
export const homeOfUser = (user: string): string | undefined =>
  tryProgram(["getent", "passwd", user])?.output.split(":")[5];
