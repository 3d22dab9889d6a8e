// Makes repositories whose commit ids are the same every time. Records hold those ids, so its result must never change.
import { execFileSync } from "node:child_process";

const git = (dir, args, input) => execFileSync("git", args, { cwd: dir, input, encoding: "utf8" }).trim();
const data = (content) => [`data ${Buffer.byteLength(content)}\n`, content, "\n"];

/** Adds the commits and refs of a stream from `git fast-export`, and gives the id of the commit that is checked out. */
export function importCommits(dir, stream) {
  git(dir, ["fast-import", "--quiet"], stream);
  git(dir, ["reset", "-q", "--hard"]);
  return git(dir, ["rev-parse", "HEAD"]);
}

const streamOf = (commits) =>
  commits.flatMap(([date, message, files]) => [
    `commit refs/heads/main\ncommitter The potter <potter@kiln.example> ${Date.parse(date) / 1000} +0000\n`,
    ...data(`${message}\n`),
    ...Object.entries(files).flatMap(([path, content]) => [`M 100644 inline ${path}\n`, ...data(content)]),
  ]);
const joined = (parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** Each commit is a date, a message, and the files that it writes. Gives the last one's id. */
export function makeRepository(dir, commits) {
  git(dir, ["init", "-q", "-b", "main"]);
  return importCommits(dir, joined(streamOf(commits)));
}

/** As `makeRepository`, on top of the commit `from`. */
export const addCommits = (dir, from, commits) =>
  importCommits(dir, joined([`reset refs/heads/main\nfrom ${from}\n`, ...streamOf(commits)]));
