import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { memoByText } from "../base/memo.js";
import { packagePath } from "../base/package-path.js";

export interface ThemeFile {
  readonly bytes: Buffer;
  /** Where an author finds it. */
  readonly file: string;
  /** Whether the file is donabe's own, or a blog's unchanged copy of such a file. */
  readonly isBuiltIn: boolean;
}

/** By path inside the theme's folder. */
export type ThemeFiles = ReadonlyMap<string, ThemeFile>;

const builtInFolder = packagePath("themes");

export function builtInThemeNames(): string[] {
  return readdirSync(builtInFolder).sort();
}

/** Empty if donabe has no theme of that name. */
export const builtInTheme = memoByText((name): ThemeFiles => {
  if (!builtInThemeNames().includes(name)) return new Map();
  const folder = join(builtInFolder, name);
  const files = new Map<string, ThemeFile>();
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const absolute = join(entry.parentPath, entry.name);
    const path = relative(folder, absolute).replaceAll(sep, "/");
    const file = `donabe/themes/${name}/${path}`;
    if (entry.isFile()) files.set(path, { bytes: readFileSync(absolute), file, isBuiltIn: true });
  }
  return files;
});
