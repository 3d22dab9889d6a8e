import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { packagePath } from "../base/package-path.js";

export interface ThemeFile {
  readonly bytes: Buffer;
  /** Where an author finds it. */
  readonly file: string;
}

/** By path inside the theme's folder. */
export type ThemeFiles = ReadonlyMap<string, ThemeFile>;

const builtInFolder = packagePath("themes");
const builtIn = new Map<string, ThemeFiles>();

export function builtInThemeNames(): string[] {
  return readdirSync(builtInFolder).sort();
}

/** Empty if donabe has no theme of that name. */
export function builtInTheme(name: string): ThemeFiles {
  const known = builtIn.get(name);
  if (known || !builtInThemeNames().includes(name)) return known ?? new Map();
  const folder = join(builtInFolder, name);
  const files = new Map<string, ThemeFile>();
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const absolute = join(entry.parentPath, entry.name);
    const path = relative(folder, absolute).replaceAll(sep, "/");
    if (entry.isFile()) files.set(path, { bytes: readFileSync(absolute), file: `donabe/themes/${name}/${path}` });
  }
  builtIn.set(name, files);
  return files;
}
