import { gitLine, runGit } from "./process.js";
import { currentBranch, findCommit, type Repository } from "./repository.js";

export interface RefMove {
  readonly ref: string;
  /** Null deletes the ref. */
  readonly to: string | null;
  /** If given, nothing moves unless the ref is still here; null means that it must not exist. */
  readonly from?: string | null;
}

/** Moves all of the refs or none. */
export async function moveRefs(repository: Repository, moves: readonly RefMove[], reason: string): Promise<void> {
  const lines = moves.map(({ ref, to, from }) => {
    if (to === null) return `delete ${ref}${from ? ` ${from}` : ""}\n`;
    return from === null ? `create ${ref} ${to}\n` : `update ${ref} ${to}${from ? ` ${from}` : ""}\n`;
  });
  await runGit(repository, ["update-ref", "-m", `donabe: ${reason}`, "--stdin"], { input: lines.join("") });
}

/** How many commits `tip` has that none of `others` has. */
export async function countOwnCommits(repository: Repository, tip: string, others: readonly string[]): Promise<number> {
  return Number(await gitLine(repository, ["rev-list", "--count", tip, "--not", ...others, "--"]));
}

export async function isAncestor(repository: Repository, ancestor: string, descendant: string): Promise<boolean> {
  const args = ["merge-base", "--is-ancestor", ancestor, descendant];
  return (await runGit(repository, args, { allow: [1] })).code === 0;
}

/** Undefined if the two share no history. */
export async function mergeBase(repository: Repository, one: string, other: string): Promise<string | undefined> {
  return (await gitLine(repository, ["merge-base", one, other], { allow: [1] })) || undefined;
}

/** A ref, with the commit that it names. */
export interface Tip {
  /** Without the prefix that was asked for. */
  readonly name: string;
  readonly commit: string;
  readonly date: number;
  readonly author: string;
  readonly email: string;
  readonly subject: string;
}

/** The refs that start with `prefix`, or only the one of that `name`; the latest first, and no symbolic one. */
export async function listTips(repository: Repository, prefix: string, name = ""): Promise<Tip[]> {
  const fields = ["refname", "symref", "objectname", "committerdate:unix", "authorname", "authoremail:trim", "subject"];
  const format = `--format=${fields.map((field) => `%(${field})`).join("%00")}`;
  const listing = await gitLine(repository, ["for-each-ref", "--sort=-committerdate", format, prefix + name]);
  return listing.split("\n").flatMap((line) => {
    const [ref = "", target, commit = "", date, author = "", email = "", subject = ""] = line.split("\0");
    const isWanted = date && !target && (name === "" || ref === prefix + name);
    return isWanted
      ? { name: ref.slice(prefix.length), commit, date: Number(date) * 1000, author, email, subject }
      : [];
  });
}

/** The ref that each symbolic ref leads to in the end. */
export async function symbolicRefs(repository: Repository): Promise<Map<string, string>> {
  const listing = await gitLine(repository, ["for-each-ref", "--format=%(refname) %(symref)"]);
  return new Map([...listing.matchAll(/^([^ \n]+) (.+)$/gm)].map(([, ref = "", target = ""]) => [ref, target]));
}

/** `main` for `refs/heads/main`. */
export const branchName = (ref: string): string => ref.replace(/^refs\/heads\//, "");

/** The branch that the checked-out one pulls from, such as `origin/main`, as it was last fetched. */
export async function upstreamOf(repository: Repository): Promise<{ name: string; commit: string } | undefined> {
  const branch = await currentBranch(repository);
  const names =
    branch && (await gitLine(repository, ["for-each-ref", "--format=%(upstream) %(upstream:short)", branch]));
  const [ref, name] = names?.split(" ") ?? [];
  const commit = ref && (await findCommit(repository, ref));
  return name && commit ? { name, commit } : undefined;
}
