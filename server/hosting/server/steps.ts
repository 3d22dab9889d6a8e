// What `setup-server` does, as a list that can be printed or carried out. A step that is done already is not in it.

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { readOrEmpty, writeWhole } from "../../base/whole-files.js";
import { commandText, homeOfUser, runSystemProgram, tryProgram } from "../programs.js";
import { portIn, secretsText, siteText, unitText, withImport } from "./file-texts.js";
import type { HostedBlog } from "./names.js";

export interface SetupStep {
  /** As `--dry-run` prints it. */
  readonly text: string;
  run(): unknown;
}

async function isFree(port: number): Promise<boolean> {
  const server = createServer().listen(port, "127.0.0.1");
  return once(server, "listening").then(
    () => once(server.close(), "close").then(() => true),
    () => false,
  );
}

/** The port that the blog has already, or else the first port that is neither in use nor kept for a stopped blog. */
export async function portFor({ unitFile, siteFile }: HostedBlog): Promise<number> {
  const own = portIn(readOrEmpty(unitFile)) ?? portIn(readOrEmpty(siteFile));
  if (own) return own;
  const kept = [dirname(unitFile), dirname(siteFile)].flatMap((folder) =>
    (existsSync(folder) ? readdirSync(folder) : []).map((name) => portIn(readOrEmpty(join(folder, name)))),
  );
  let port = 5678;
  while (kept.includes(port) || !(await isFree(port))) port++;
  return port;
}

function writing(path: string, text: string, mode = 0o644, shown = text): SetupStep[] {
  if (readOrEmpty(path) === text) return [];
  // Someone's Caddyfile may be a link, or have an owner and a mode of its own.
  const run = (): void =>
    existsSync(path) ? writeFileSync(path, text) : writeWhole(path, text, { mode, flush: true });
  return [{ text: `Write ${path}:\n${shown.replace(/^(?=.)/gm, "    ")}`, run }];
}

const running = (...command: string[]): SetupStep => ({
  text: `Run ${commandText(command)}`,
  run: () => runSystemProgram(command),
});

export function secretsSteps({ secretsFile }: HostedBlog, given: string | undefined): SetupStep[] {
  const token = given ?? randomBytes(24).toString("hex");
  return existsSync(secretsFile) ? [] : writing(secretsFile, secretsText(token), 0o600, secretsText("…"));
}

/**
 * The unit is kept current, since Node or donabe may have moved. Caddy's site file is written only once, since its
 * owner may add to it.
 */
export function serviceSteps(blog: HostedBlog, port: number, served: readonly string[]): SetupStep[] {
  return [
    ...writing(blog.unitFile, unitText(blog, port, served)),
    ...(existsSync(blog.siteFile) ? [] : writing(blog.siteFile, siteText(blog, port))),
    ...writing(blog.caddyfile, withImport(readOrEmpty(blog.caddyfile))),
  ];
}

/** The user's shell takes git's pushes and nothing else. */
export function userSteps({ user, home }: HostedBlog): SetupStep[] {
  const isNew = homeOfUser(user) === undefined;
  const options = ["--system", "--user-group", "--no-create-home", "--home-dir", home, "--shell", "/usr/bin/git-shell"];
  return [
    ...(isNew ? [running("useradd", ...options, user)] : []),
    ...(isNew || !existsSync(home) || statSync(home).uid === 0 ? [running("chown", "-hR", `${user}:`, home)] : []),
  ];
}

export function startSteps({ unit }: HostedBlog, hasChanged: boolean): SetupStep[] {
  const holds = (question: string): boolean =>
    [unit, "caddy"].every((name) => tryProgram(["systemctl", question, name])?.isOk);
  // Nothing shows whether Caddy has read the site, and reading it again changes nothing.
  const reloading = running("systemctl", "reload-or-restart", "caddy");
  if (!hasChanged && holds("is-active") && holds("is-enabled")) return [reloading];
  return [
    running("systemctl", "daemon-reload"),
    running("systemctl", "enable", unit, "caddy"),
    running("systemctl", "restart", unit),
    reloading,
  ];
}
