import { accessSync, constants } from "node:fs";
import { resolve } from "node:path";
import { readOrEmpty, writeWhole } from "../../base/whole-files.js";
import type { Repository } from "../../git/repository.js";
import { readSetting } from "../../git/settings.js";

/**
 * The folder in the git directory for the scripts that a push needs. It lies outside `donabe/`, which people delete to
 * clear the caches.
 */
export const scriptsFolder = "donabe-hooks";

export const scriptText = (body: string): string => `#!/bin/sh\n${body}\n`;

export function writeScript(path: string, body: string): void {
  const text = scriptText(body);
  if (readOrEmpty(path) !== text) writeWhole(path, text, { mode: 0o755 });
}

/** Where git looks for the hooks of a push. */
export async function hooksFolder(repository: Repository): Promise<{ path: string; isDefault: boolean }> {
  const chosen = await readSetting(repository.root, "core.hooksPath", "path");
  return { path: resolve(repository.commonDir, chosen || "hooks"), isDefault: chosen === "" };
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
