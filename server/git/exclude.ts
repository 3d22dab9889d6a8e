import { appendFileSync, existsSync, mkdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { lostAndFound } from "../base/empty-folder.js";
import { readOrEmpty, writeWhole } from "../base/whole-files.js";
import { readSetting } from "./settings.js";

/** Makes git ignore a path, given from `root`, in this checkout only. The path is then neither committed nor served. */
export function exclude(root: string, path: string): void {
  const [file, line] = [
    join(root, ".git/info/exclude"),
    `/${path.replace(/[\\*?[ ]/g, "\\$&").replace(/[\r\n]/g, "?")}`,
  ];
  if (readOrEmpty(file).split("\n").includes(line)) return;
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, `\n${line}\n`);
}

export function excludeLostAndFound(root: string): void {
  if (existsSync(join(root, lostAndFound))) exclude(root, lostAndFound);
}

/** Gives a copy of a checkout the ignore rules that this user has for all repositories, since those may hide a post. */
export async function carryOwnIgnoreRules(root: string, copy: string): Promise<void> {
  const usual = join(process.env.XDG_CONFIG_HOME || join(process.env.HOME ?? "", ".config"), "git/ignore");
  const rules = readOrEmpty(resolve(root, (await readSetting(root, "core.excludesFile", "path")) || usual));
  const file = join(copy, ".git/info/exclude");
  // The user's rules go first, because later lines win and the checkout's own rules must override them.
  if (!readOrEmpty(file).includes(rules)) writeWhole(file, `${rules}\n${readOrEmpty(file)}`);
}
