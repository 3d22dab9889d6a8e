import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export function findProgram(...names) {
  const folders = [...process.env.PATH.split(delimiter), "/usr/sbin"];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const chromiumPath =
  process.env.CHROMIUM_PATH || findProgram("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome");
export const nginxPath = findProgram("nginx");

/** A Python that has feedparser. */
export const findFeedparser = () =>
  ["/usr/bin/python3", findProgram("python3")].find(
    (python) => python && spawnSync(python, ["-c", "import feedparser"]).status === 0,
  );
export const [caddyPath, sshdPath, systemdAnalyzePath] = ["caddy", "sshd", "systemd-analyze"].map((name) =>
  findProgram(name),
);
export const [hugoPath, jekyllPath] = [findProgram("hugo"), findProgram("jekyll")];
