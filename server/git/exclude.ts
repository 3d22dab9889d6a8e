import { appendFileSync, existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { lostAndFound } from "../base/empty-folder.js";
import { readOrEmpty } from "../base/whole-files.js";

/** Has this checkout alone ignore a path from its top, which is then neither committed nor served. */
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
