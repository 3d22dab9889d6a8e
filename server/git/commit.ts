import { randomUUID } from "node:crypto";
import { mkdir, rm } from "node:fs/promises";
import { type Difference, setIndexEntries } from "./checkout.js";
import { literalPath } from "./listing.js";
import { type Environment, gitLine, gitRecords, runGit } from "./process.js";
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

function commitTree(
  repository: Repository,
  tree: string,
  parents: readonly string[],
  message: string,
  author: Identity,
): Promise<string> {
  const args = ["commit-tree", tree, ...parents.flatMap((parent) => ["-p", parent])];
  return gitLine(repository.root, args, {
    input: `${message.replaceAll("\0", "").trim()}\n`,
    env: identityEnvironment(author),
  });
}

/**
 * Makes a commit on top of `parent` that changes only `files`, without touching the branch, the index or the
 * working tree. Undefined if it would change nothing.
 */
export async function buildCommit(
  repository: Repository,
  parent: string | null,
  files: ReadonlyMap<string, Buffer | null>,
  message: string,
  author: Identity,
): Promise<{ sha: string; changes: Difference[] } | undefined> {
  const { root } = repository;
  const listed = parent
    ? await gitRecords(root, ["ls-tree", "-z", parent, "--", ...[...files.keys()].map(literalPath)])
    : [];
  const changes: Difference[] = [];
  for (const [path, bytes] of files) {
    const [mode, , blob] =
      listed.find((record) => record.slice(record.indexOf("\t") + 1) === path)?.split(/[ \t]/) ?? [];
    const before = mode && blob ? { mode, blob } : null;
    const stored = bytes && (await gitLine(root, ["hash-object", "-w", "--stdin", `--path=${path}`], { input: bytes }));
    changes.push({ path, before, after: stored ? { mode: mode === "100755" ? mode : "100644", blob: stored } : null });
  }
  if (changes.every(({ before, after }) => before?.blob === after?.blob)) return undefined;

  return { sha: await commitChanges(repository, parent ? [parent] : [], changes, message, author), changes };
}

/** Makes a commit that is its first parent with `changes`. */
export async function commitChanges(
  repository: Repository,
  parents: readonly string[],
  changes: readonly Difference[],
  message: string,
  author: Identity,
): Promise<string> {
  const [{ root }, [parent]] = [repository, parents];
  const env = { GIT_INDEX_FILE: statePath(repository, `scratch/index-${randomUUID()}`) };
  await mkdir(statePath(repository, "scratch"), { recursive: true });
  try {
    if (parent) await runGit(root, ["read-tree", parent], { env });
    const entries = changes.map(({ path, after }) => ({ path, entry: after }));
    await setIndexEntries(repository, entries, parent?.length ?? 40, { env });
    return await commitTree(repository, await gitLine(root, ["write-tree"], { env }), parents, message, author);
  } finally {
    await rm(env.GIT_INDEX_FILE, { force: true });
  }
}

/** A merge of two commits made without the working tree, or else the paths at which they conflict. */
export async function buildMerge(
  repository: Repository,
  ours: string,
  theirs: string,
  message: string,
  author: Identity,
): Promise<{ commit: string } | { conflicts: string[] }> {
  const args = ["merge-tree", "--write-tree", "--name-only", "--no-messages", "-z", ours, theirs];
  const { code, output } = await runGit(repository.root, args, { allow: [1] });
  const [tree = "", ...conflicts] = output.toString().split("\0").filter(Boolean);
  return code === 0 ? { commit: await commitTree(repository, tree, [ours, theirs], message, author) } : { conflicts };
}
