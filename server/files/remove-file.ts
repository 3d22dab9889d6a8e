import { rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { insideBlog, statOf } from "./blog-folder.js";
import { parentOf } from "./file-paths.js";

export function removeWithEmptyFolders(root: string, path: string): void {
  const isBehindLink = insideBlog(root, parentOf(path)) !== parentOf(path);
  if (isBehindLink || statOf(join(root, path))?.isDirectory()) return;
  rmSync(join(root, path), { force: true });
  try {
    for (let folder = dirname(path); folder !== "."; folder = dirname(folder)) rmdirSync(join(root, folder));
  } catch {
    // The removal ends at the first folder that is not empty.
  }
}
