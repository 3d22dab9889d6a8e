import { randomUUID } from "node:crypto";
import { mkdir, rm } from "node:fs/promises";
import { isRunning } from "../base/unfinished.js";
import type { TreeEntry } from "./checkout.js";
import { type Difference, setIndexEntries } from "./checkout.js";
import { listTree } from "./listing.js";
import { type Environment, gitLine, runGit } from "./process.js";
import { type Repository, statePath } from "./repository.js";
import { readSetting } from "./settings.js";

export interface Identity {
  readonly name: string;
  readonly email: string;
}

/** What `user.name` and `user.email` say here; "" for one that is not set. */
export async function configuredIdentity(dir: string): Promise<Identity> {
  const [name = "", email = ""] = await Promise.all(["user.name", "user.email"].map((key) => readSetting(dir, key)));
  return { name, email };
}

export function identityEnvironment(identity: Identity): Environment {
  const [name, email] = [identity.name, identity.email].map((text) => text.replace(/[\p{Cc}<>]+/gu, " ").trim());
  const usable = name && /[\p{L}\p{N}]/u.test(name) ? name : "donabe";
  const address = email || "donabe@localhost";
  return {
    GIT_AUTHOR_NAME: usable,
    GIT_AUTHOR_EMAIL: address,
    GIT_COMMITTER_NAME: usable,
    GIT_COMMITTER_EMAIL: address,
  };
}

/** All that a commit is made with, besides its files. */
interface NewCommit {
  readonly parents: readonly string[];
  readonly message: string;
  readonly author: Identity;
}

export function commitTree(repository: Repository, tree: string, commit: NewCommit): Promise<string> {
  const { parents, message, author } = commit;
  const args = ["commit-tree", tree, ...parents.flatMap((parent) => ["-p", parent])];
  const env = { ...repository.env, ...identityEnvironment(author) };
  return gitLine({ ...repository, env }, args, { input: `${message.replaceAll("\0", "").trim()}\n` });
}

async function storeBlob(
  repository: Repository,
  path: string,
  input: Buffer | { readonly path: string },
): Promise<string> {
  const hashing = ["hash-object", `--path=${path}`];
  if (Buffer.isBuffer(input)) return gitLine(repository, [...hashing, "-w", "--stdin"], { input });
  // Git compresses a large file before it looks whether it has it already, which for one that is moved it nearly always does.
  const blob = await gitLine(repository, [...hashing, "--", input.path]);
  const isStored = (await runGit(repository, ["cat-file", "-e", blob], { allow: [1] })).code === 0;
  return isStored ? blob : gitLine(repository, [...hashing, "-w", "--", input.path]);
}

/** Stores the new content of `files`, and gives what each would change in the commit `parent`. Null deletes a file. */
export async function storeFiles(
  repository: Repository,
  parent: string | null,
  files: ReadonlyMap<string, Buffer | { readonly path: string } | null>,
): Promise<Difference[]> {
  const listed = parent ? await listTree(repository, parent, [...files.keys()]) : undefined;
  const changes: Difference[] = [];
  for (const [path, input] of files) {
    const before = listed?.get(path) ?? null;
    const mode = before?.mode === "100755" ? "100755" : "100644";
    const blob = input && (await storeBlob(repository, path, input));
    changes.push({ path, before, after: blob ? { mode, blob } : null });
  }
  return changes;
}

/** Whether a scratch file is the index of a commit that is being made, which for a proposal happens without the write lock. */
export const isCommitUnderWay = (name: string): boolean => isRunning(Number(/^commit-(\d+)-/.exec(name)?.[1]));

/** Makes a commit that is its first parent, or the tree `start`, with `changes`, without touching the branch, the index or the working tree. */
export async function commitChanges(
  repository: Repository,
  changes: readonly Difference[],
  commit: NewCommit,
  start = commit.parents[0],
): Promise<string> {
  const index = statePath(repository, `scratch/commit-${process.pid}-${randomUUID()}`);
  const apart = { ...repository, env: { GIT_INDEX_FILE: index } };
  await mkdir(statePath(repository, "scratch"), { recursive: true });
  try {
    if (start) await runGit(apart, ["read-tree", start]);
    await setIndexEntries(apart, changes);
    return await commitTree(repository, await gitLine(apart, ["write-tree"]), commit);
  } finally {
    await rm(index, { force: true });
  }
}

/** A file as each side of a merge has it, and as it was where they parted. */
export type MergeSides = Readonly<Record<"base" | "first" | "second", TreeEntry | null>>;

/** The tree of a merge made without the working tree, and the files that git could not merge in it. */
export async function mergeTrees(
  repository: Repository,
  commits: readonly string[],
): Promise<{ tree: string; conflicts: Map<string, MergeSides> }> {
  const { output } = await runGit(repository, ["merge-tree", "--write-tree", "--no-messages", "-z", ...commits], {
    allow: [1],
  });
  const [tree = "", ...records] = output.toString().split("\0").filter(Boolean);
  const conflicts = new Map<string, MergeSides>();
  for (const record of records) {
    const [, mode = "", blob = "", stage, path = ""] = /^(\d+) (\w+) (\d)\t(.*)$/s.exec(record) ?? [];
    const side = stage === "1" ? "base" : stage === "2" ? "first" : "second";
    conflicts.set(path, { base: null, first: null, second: null, ...conflicts.get(path), [side]: { mode, blob } });
  }
  return { tree, conflicts };
}

/** A merge of two parents, or else the paths at which they conflict. */
export async function buildMerge(
  repository: Repository,
  merge: NewCommit,
): Promise<{ commit: string } | { conflicts: string[] }> {
  const { tree, conflicts } = await mergeTrees(repository, merge.parents);
  return conflicts.size === 0
    ? { commit: await commitTree(repository, tree, merge) }
    : { conflicts: [...conflicts.keys()] };
}

/** Git reads only a message's last paragraph as trailers, so a second one joins the first. */
export function withTrailer(message: string, trailer: string): string {
  const endsInTrailers = /\n\n(?:[\w-]+: .*\n)*[\w-]+: .*$/.test(message.trim());
  return `${message.trim()}${endsInTrailers ? "\n" : "\n\n"}${trailer.replace(/\s+/g, " ")}`;
}
