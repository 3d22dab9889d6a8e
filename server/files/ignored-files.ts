import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Ignore } from "ignore";
import { addUnder } from "../base/lists-by-key.js";
import { memoByText } from "../base/memo.js";
import { listUnignored } from "../git/listing.js";
import { findRepository, hasDotGit } from "../git/repository.js";
import { below, foldersUpFrom, parentOf } from "./file-paths.js";
import type { Files } from "./tree.js";

/** Gives the folder of the repository inside the blog that holds a file, such as a submodule; "" if none does. */
export function checkoutFinder(dir: string): (file: string) => string {
  const checkoutOf = memoByText((folder): string =>
    folder === "" || hasDotGit(join(dir, folder)) ? folder : checkoutOf(parentOf(folder)),
  );
  return (file) => checkoutOf(parentOf(file));
}

/**
 * The ignored ones among the files that were found by walking the disk: in a submodule, behind a link, or in a folder
 * with no repository.
 */
export async function findIgnored(dir: string, usesGit: boolean, files: Files): Promise<string[]> {
  const checkoutOf = checkoutFinder(dir);
  const byCheckout = new Map<string, { file: string; real: string }[]>();
  for (const [file, { isBeyondGit, linkedTo }] of files) {
    if (!isBeyondGit) continue;
    const real = linkedTo ?? file;
    const checkout = checkoutOf(real);
    if (!usesGit || checkout || linkedTo) addUnder(byCheckout, checkout, { file, real: below(checkout, real) ?? real });
  }
  const ignored = [...byCheckout].map(async ([checkout, found]) => {
    const paths = found.map(({ real }) => real);
    if (checkout) await findRepository(join(dir, checkout));
    const isIgnored = usesGit || checkout ? await askGit(join(dir, checkout), paths) : await readGitignores(dir, paths);
    return found.filter(({ real }) => isIgnored(real)).map(({ file }) => file);
  });
  return (await Promise.all(ignored)).flat();
}

async function askGit(dir: string, paths: readonly string[]): Promise<(path: string) => boolean> {
  const tops = new Set(paths.map((path) => foldersUpFrom(parentOf(path)).at(-1) ?? ""));
  // Git may spell a name in another Unicode form than the disk does.
  const listed = new Set((await listUnignored(dir, [...tops])).map((entry) => entry.slice(2).normalize()));
  return (path) => !listed.has(path.normalize());
}

/** Applies the `.gitignore` files without running git. One that cannot be read is an error. */
async function readGitignores(dir: string, paths: readonly string[]): Promise<(path: string) => boolean> {
  const folders = new Set(["", ...[...new Set(paths.map(parentOf))].flatMap(foldersUpFrom)]);
  const rules = new Map<string, Ignore>();
  for (const folder of folders) {
    const file = join(dir, folder, ".gitignore");
    if (existsSync(file)) rules.set(folder, (await import("ignore")).default().add(readFileSync(file, "utf8")));
  }
  // The nearest .gitignore that names a path decides.
  const isNamed = (path: string, ending: string): boolean => {
    for (const folder of [...foldersUpFrom(parentOf(path)), ""]) {
      const verdict = rules.get(folder)?.test(`${below(folder, path)}${ending}`);
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  };
  return (path) =>
    rules.size > 0 && (isNamed(path, "") || foldersUpFrom(parentOf(path)).some((folder) => isNamed(folder, "/")));
}
