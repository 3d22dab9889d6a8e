// A copy of a blog at one moment. Writers wait while it is made, and not while it is compressed and sent.

import {
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  rmSync,
  type Stats,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import escapeRegExp from "lodash/escapeRegExp.js";
import { loginKeyFile } from "../../admin/login-links.js";
import { lostAndFound } from "../../base/empty-folder.js";
import { hasCode, orUndefined, reasonOf } from "../../base/errors.js";
import { unfinishedName } from "../../base/unfinished.js";
import { looksLikeBackup } from "../../files/backup-files.js";
import { statOf } from "../../files/blog-folder.js";
import { joinPath } from "../../files/file-paths.js";
import { exportMark } from "../../files/left-out.js";
import { carryOwnIgnoreRules } from "../../git/exclude.js";
import { gitRecords, runGit } from "../../git/process.js";
import type { Repository } from "../../git/repository.js";
import { journalName } from "../../live/quiet.js";
import { recoveryClaim } from "../../publish/lock/journal.js";
import { WriteLock } from "../../publish/lock/write-lock.js";
import { addressFile } from "../last-address.js";

/** Not worth keeping, or true only of this machine: caches, locks, unfinished writes and the key of login links. */
const passing = new RegExp(
  [
    String.raw`(^|/)\.donabe-[\da-f-]{36}$`,
    unfinishedName.source,
    String.raw`^\.git/(.*\.lock|gc\.pid|worktrees|lfs/tmp|objects/(.*/)?(tmp_|\.tmp-|incoming-).*)$`,
    String.raw`^\.git/donabe/(cache|scratch|${[journalName, recoveryClaim, loginKeyFile, addressFile].map(escapeRegExp).join("|")})$`,
  ].join("|"),
);

/**
 * Git's objects and large files are hard-linked, which takes no room and no time. Other files are copied, because a
 * link follows a file that is changed in place, as git's objects never are.
 */
const isLinked = (path: string, { size }: Stats): boolean =>
  /^\.git\/(.*\/)?objects\//.test(path) || size > 1024 * 1024;

/**
 * Git packs by writing the pack and then deleting what is loose, and it stores an object before a ref names it. So refs
 * are copied before objects, and in each case the loose ones first.
 */
const turnOf = (name: string): number => ["packed-refs", "objects", "pack", "lfs"].indexOf(name);

function copyFile(from: string, to: string, stats: Stats, mayLink: boolean): void {
  if (mayLink && orUndefined(() => linkSync(from, to) ?? true)) return;
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  // A post that is not committed has its file's time as its date.
  utimesSync(to, stats.atime, new Date(Math.floor(stats.mtimeMs)));
}

/** Gives the paths that it could not copy. */
function copyTree(root: string, target: string, leftOut: ReadonlySet<string>): string[] {
  const missed: string[] = [];
  function copy(path: string): void {
    const [from, to] = [join(root, path), join(target, path)];
    try {
      const stats = lstatSync(from);
      if (stats.isSymbolicLink()) symlinkSync(readlinkSync(from), to);
      else if (stats.isFile()) copyFile(from, to, stats, isLinked(path, stats));
      else if (stats.isDirectory()) {
        const names = readdirSync(from).sort((a, b) => turnOf(a) - turnOf(b));
        mkdirSync(to);
        for (const below of names.map((name) => joinPath(path, name)))
          if (!passing.test(below) && !leftOut.has(below)) copy(below);
      }
    } catch (error) {
      // Node cannot open a file whose name is not UTF-8. Any other that is missing has just been deleted.
      if (hasCode(error, "EACCES") || path.includes("\uFFFD")) missed.push(path);
      else if (!hasCode(error, "ENOENT") || !existsSync(target)) throw error;
    }
  }
  copy("");
  return missed;
}

/**
 * The ignored paths that a backup leaves out: installed packages, exports and earlier backups. Any other ignored file
 * may be a private draft.
 */
async function reproducible(repository: Repository): Promise<string[]> {
  const ignored = await gitRecords(repository, ["ls-files", "-z", "-o", "-i", "--exclude-standard", "--directory"]);
  const isReproducible = (path: string): boolean => {
    const whole = join(repository.root, path);
    if (path.endsWith("/")) return /(^|\/)node_modules\/$/.test(path) || existsSync(join(whole, exportMark));
    return statOf(whole)?.isFile() === true && looksLikeBackup(whole);
  };
  return ignored.filter(isReproducible).map((path) => path.replace(/\/$/, ""));
}

const mostTries = 3;

/** Copies a blog's repository, or a plain folder, to `target`. Gives a sentence for each thing that the copy lacks. */
export async function takeSnapshot(
  root: string,
  repository: Repository | undefined,
  target: string,
): Promise<string[]> {
  const leftOut = new Set([lostAndFound, ...(repository ? await reproducible(repository) : [])]);
  for (let tries = 1; ; tries++) {
    rmSync(target, { recursive: true, force: true });
    const lock = repository && (await WriteLock.acquire(repository, process.pid, []));
    let faults: string[];
    try {
      faults = copyTree(root, target, leftOut).map(
        (path) =>
          `${path} cannot be read, so the backup lacks it; let this user read it, or rename it if its name is not UTF-8`,
      );
    } finally {
      lock?.release();
    }
    // Git run by hand, and its own packing, do not wait for the lock.
    const damage =
      repository &&
      (await runGit(target, ["--git-dir=.git", "fsck", "--connectivity-only", "--no-dangling", "--progress"]).then(
        () => "",
        reasonOf,
      ));
    if (repository) await carryOwnIgnoreRules(repository.root, target);
    if (!damage) return faults;
    if (tries === mostTries)
      return [...faults, "the repository is damaged, and so is its copy in the backup; git fsck says how"];
  }
}
