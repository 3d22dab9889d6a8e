import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { readOrEmpty } from "../base/whole-files.js";
import { GitError, type GitFolder, gitLine, runGit } from "./process.js";

/** Its `root` is the top of the working tree. */
export interface Repository extends GitFolder {
  /** The blog's folder below `root`, with a final slash, or "". */
  readonly prefix: string;
  readonly gitDir: string;
  /** Where refs and objects live; differs from `gitDir` in a linked worktree. */
  readonly commonDir: string;
  /** How many digits the id of an object has. */
  readonly idLength: number;
}

/** The repository together with objects that wait in a folder of their own, as a push's do until it is accepted. */
export function withQuarantine(repository: Repository, folder: string): Repository {
  const env = { GIT_ALTERNATE_OBJECT_DIRECTORIES: `"${folder.replace(/["\\]/g, "\\$&")}"` };
  return folder ? { ...repository, env } : repository;
}

/** Without git nobody can tell which files are ignored, or which versions were drafts, so nothing may be published. */
export function unreadableRepository(root: string, cause: string): Error {
  let fix = `repair it (git fsck), or clone it again; to use the files without git, move ${join(root, ".git")} away`;
  if (cause.includes("not installed")) fix = "install git";
  if (/dubious ownership|unsafe repository|Permission denied/.test(cause))
    fix = "run donabe as the repository's owner, or give it to this user with chown -R";
  return new Error(
    `git cannot read the repository in ${root}, so donabe cannot tell what is private (${cause}); ${fix}`,
  );
}

/** Undefined for a folder that no repository holds. Throws if there is one that git cannot read. */
export async function findRepository(dir: string): Promise<Repository | undefined> {
  const top = nearestCheckout(dir);
  if (top === undefined) return undefined;
  try {
    const folders = ["--show-toplevel", "--absolute-git-dir", "--git-common-dir"];
    const answer = await gitLine(dir, ["rev-parse", ...folders, "--show-object-format", "--show-prefix"]);
    const [root = "", gitDir = "", commonDir = "", hash, prefix = ""] = answer.split("\n");
    // Git passes over a damaged .git, and answers for a repository further up.
    const dotGit = join(top, ".git");
    const stats = statSync(dotGit, { throwIfNoEntry: false });
    if (!stats || (stats.isDirectory() && realpathSync.native(dotGit) !== realpathSync.native(gitDir)))
      throw new GitError("its .git is damaged");
    if (prefix && (await isIgnored(dir, "."))) return undefined;
    return { root, prefix, gitDir, commonDir: resolve(dir, commonDir), idLength: hash === "sha256" ? 64 : 40 };
  } catch (error) {
    throw error instanceof GitError ? unreadableRepository(top, error.message) : error;
  }
}

/** A `.git` that is a link to nowhere counts too. */
export const hasDotGit = (dir: string): boolean =>
  lstatSync(join(dir, ".git"), { throwIfNoEntry: false }) !== undefined;

function nearestCheckout(dir: string): string | undefined {
  if (hasDotGit(dir)) return dir;
  return dirname(dir) === dir ? undefined : nearestCheckout(dirname(dir));
}

/** Whether git would still take this for a repository, as far as that shows without starting git. */
export function looksIntact({ gitDir, commonDir }: Repository): boolean {
  const hasHead = /^(ref: refs\/|[\da-f]{40})/.test(readOrEmpty(join(gitDir, "HEAD")));
  return hasHead && ["objects", "refs"].every((name) => existsSync(join(commonDir, name)));
}

/** Null before the first commit. Unlike `findCommit`, this throws if the branch is damaged. */
export async function findHead(repository: Repository): Promise<string | null> {
  const head = await findCommit(repository, "HEAD");
  if (head) return head;
  try {
    return await gitLine(repository, ["log", "-1", "--no-show-signature", "--format=%H"]);
  } catch (error) {
    if (error instanceof GitError && error.message.includes("does not have any commits")) return null;
    throw error;
  }
}

export async function isIgnored(dir: string, path: string): Promise<boolean> {
  return (await runGit(dir, ["check-ignore", "-q", "--", `./${path}`], { allow: [1] })).code === 0;
}

/** HEAD in its usual form, a branch with a file of its own, which saves starting git. Undefined in any other form. */
function plainHead({ gitDir, commonDir }: Repository): { branch: string; commit: string } | undefined {
  const branch = /^ref: (refs\/heads\/.+)\n$/.exec(readOrEmpty(join(gitDir, "HEAD")))?.[1];
  const commit = branch && /^([\da-f]{40}|[\da-f]{64})\n$/.exec(readOrEmpty(join(commonDir, branch)))?.[1];
  return branch && commit ? { branch, commit } : undefined;
}

/** Null if there is no such commit, as for HEAD in a new repository. */
export async function findCommit(repository: Repository, ref: string): Promise<string | null> {
  const head = ref === "HEAD" ? plainHead(repository) : undefined;
  if (head) return head.commit;
  return (await gitLine(repository, ["rev-parse", "-q", "--verify", `${ref}^{commit}`], { allow: [1] })) || null;
}

/** Whether a text from a request is the whole id of a commit that the repository has. */
export const isCommitId = async (repository: Repository, text: string): Promise<boolean> =>
  /^[\da-f]{40,64}$/.test(text) && (await findCommit(repository, text)) !== null;

/** The full name of the checked-out branch, or null on a detached HEAD. */
export async function currentBranch(repository: Repository): Promise<string | null> {
  const head = plainHead(repository);
  if (head) return head.branch;
  return (await gitLine(repository, ["symbolic-ref", "-q", "HEAD"], { allow: [1] })) || null;
}

export function isShallow(repository: Repository): boolean {
  return existsSync(join(repository.commonDir, "shallow"));
}

/** A path of the repository as the blog names it. One outside the blog's folder starts with `..`. */
export const inBlog = ({ prefix }: Repository, path: string): string =>
  prefix ? posix.relative(`/${prefix}`, `/${path}`) : path;

/** A path in donabe's own folder inside the git directory. */
export function statePath(repository: Repository, name = ""): string {
  return join(repository.gitDir, "donabe", name);
}

/** The branches that are checked out in the repository's other working trees. */
export async function branchesElsewhere(repository: Repository, own: string | null): Promise<string[]> {
  if (!existsSync(join(repository.commonDir, "worktrees"))) return [];
  const listing = await gitLine(repository, ["worktree", "list", "--porcelain"]);
  return (listing.match(/(?<=^branch ).*/gm) ?? []).filter((branch) => branch !== own);
}
