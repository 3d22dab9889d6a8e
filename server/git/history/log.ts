import { GitError, gitLine, gitRecords } from "../process.js";
import type { Repository } from "../repository.js";

export interface FileVersion {
  /** Relative to the top of the working tree. */
  readonly path: string;
  readonly blob: string;
}

export interface CommittedChange {
  readonly path: string;
  /** Null when the commit deletes the file. */
  readonly blob: string | null;
  /** The same file in each of the commit's parents. */
  readonly before: readonly (FileVersion | null)[];
  /** Set if the path's last post was another one, which this one does not continue. */
  readonly replaces?: boolean;
  /** For a post that comes back, the commit that deleted it. */
  readonly undoes?: string;
}

export const isAddition = ({ before }: CommittedChange): boolean => before.every((old) => old === null);

export interface Commit {
  readonly sha: string;
  readonly parents: readonly string[];
  /** Author date, because a rebase resets the committer date. */
  readonly date: number;
  readonly author: string;
  /** The names in its `Co-authored-by` trailers. */
  readonly coAuthors: readonly string[];
  readonly subject: string;
  /** The texts of its `Correction` trailers. No other part of a commit's body is ever read. */
  readonly corrections: readonly string[];
  readonly changes: readonly CommittedChange[];
  /** In a merge, the files that differ from what git would have merged unaided. */
  readonly handMerged: readonly string[];
}

/** Readers never saw a proposal's commits until its merge. The merge's subject says so, and so the fact is in every clone. */
export const proposalSubject = (branch: string): string => `Publish the proposal "${branch}"`;

export const publishesProposal = ({ parents, subject }: Commit): boolean =>
  parents.length === 2 && /^Publish the proposal ".+"$/.test(subject);

/** Hears of nearly every file's first version while the log is still being read. It is a head start, and may miss some. */
export type OnAdded = (files: readonly FileVersion[]) => void;

export interface LogRequest {
  readonly head: string;
  /** The file extensions that posts have. */
  readonly extensions: readonly string[];
  /**
   * If this is given, a missing object is reported to it and only exact moves are followed. Otherwise that is an error.
   */
  readonly onUnreadable?: (reason: string) => void;
  readonly onAdded?: OnAdded;
}

export const postTest =
  (extensions: readonly string[]) =>
  (path: string): boolean =>
    extensions.some((ending) => path.toLowerCase().endsWith(ending));

// Spelled out so that nobody's git configuration changes the answer; `pinned-settings.ts` has the rest.
const logCommand = [
  ...["log", "--no-notes", "--no-color", "--no-relative", "--raw", "-z", "--no-abbrev", "-M", "-l5000"],
  "--format=%x01%H %P%x00%at%x00%aN%x00%(trailers:key=Co-authored-by,valueonly,unfold)%x00%s%x00%(trailers:key=Correction,valueonly,unfold)",
];

/**
 * The commits of `head` that `known` lacks, parents first. The pass covers the whole repository:
 * one limited to the posts' folder would miss every move into it.
 */
export async function readLog(
  repository: Repository,
  known: string | undefined,
  { head, extensions, onUnreadable, onAdded }: LogRequest,
): Promise<Commit[]> {
  const isPost = postTest(extensions);
  const range = known ? [head, `^${known}`] : [head];
  const args = [...logCommand, "--topo-order", "--reverse", "-c", "--combined-all-paths", ...range];
  const onOutput = onAdded && ((chunk: Buffer) => onAdded(addedIn(chunk)));
  const records = await gitRecords(repository, [...args, "--"], { onOutput }).catch((error) => {
    if (!(onUnreadable && error instanceof GitError && /unable to read|promisor/.test(error.message))) throw error;
    // Only a move with an edit takes reading old files, which a partial or damaged clone may lack.
    onUnreadable(error.message);
    return gitRecords(repository, [...args, "-M100%", "--"]);
  });
  const commits = await withCoAuthorNames(repository, parseLog(records));
  const merges = commits.filter(({ parents, changes }) => parents.length === 2 && changes.some((c) => isPost(c.path)));
  if (merges.length === 0) return commits;
  const handMerged = await findHandMerged(repository, merges);
  return commits.map((commit) => {
    const files = handMerged.get(commit.sha);
    return files ? { ...commit, handMerged: files } : commit;
  });
}

/** `Name <address>`, which is all that `git check-mailmap` accepts. */
const contact = /^[^<>\n]*<[^<>\n]+>$/;

/** Turns the commits' trailers into names, as `.mailmap` has them. `git log` does that for authors only. */
async function withCoAuthorNames(repository: Repository, commits: Commit[]): Promise<Commit[]> {
  const contacts = [...new Set(commits.flatMap(({ coAuthors }) => coAuthors))].filter((one) => contact.test(one));
  const input = contacts.map((one) => `${one}\n`).join("");
  const lines = input && (await gitLine(repository, ["check-mailmap", "--stdin"], { input }));
  const mapped = new Map(lines.split("\n").map((line, index) => [contacts[index], line]));
  const nameOf = (trailer: string): string => (mapped.get(trailer) ?? trailer).replace(/<.*/s, "").trim();
  return commits.map((commit) =>
    commit.coAuthors.length > 0 ? { ...commit, coAuthors: commit.coAuthors.map(nameOf).filter(Boolean) } : commit,
  );
}

/** A file that both sides edited differs from both parents even in a clean merge, so only merging again can tell. */
async function findHandMerged(repository: Repository, merges: readonly Commit[]): Promise<Map<string, string[]>> {
  const paths = (commits: readonly Commit[]): Map<string, string[]> =>
    new Map(commits.map((commit) => [commit.sha, commit.changes.map((change) => change.path)]));
  try {
    const input = merges.map((merge) => `${merge.sha}\n`).join("");
    const args = [...logCommand, "--remerge-diff", "--no-walk", "--stdin"];
    return paths(parseLog(await gitRecords(repository, args, { input })));
  } catch (error) {
    // Merging again needs scratch space in the repository. Without it, a revision too many beats one too few.
    if (error instanceof GitError) return paths(merges);
    throw error;
  }
}

function addedIn(chunk: Buffer): FileVersion[] {
  const additions = chunk.toString().matchAll(/ ([\da-f]{40,64}) A\0([^\0]+)\0/g);
  return Array.from(additions, ([, blob = "", path = ""]) => ({ path, blob }));
}

// Nearly every commit has empty lists, which all share this array to save memory.
const none: readonly string[] = [];

function parseLog(records: readonly string[]): Commit[] {
  const commits: Commit[] = [];
  let changes: CommittedChange[] = [];
  let index = 0;
  const next = (): string => records[index++] ?? "";
  while (index < records.length) {
    const record = next().trimStart();
    if (record.startsWith("\x01")) {
      const [sha = "", ...parents] = record.slice(1).trimEnd().split(" ");
      changes = [];
      commits.push({
        sha,
        parents,
        date: Number(next()) * 1000,
        author: next(),
        coAuthors: next().match(/.+/g) ?? [],
        subject: next(),
        corrections: next().match(/\S.*/g) ?? none,
        changes,
        handMerged: [],
      });
    } else if (record.startsWith(":")) {
      changes.push(parseChange(record, next));
    }
  }
  return commits;
}

/** `:MODE MODE OLD NEW STATUS`, with one more colon, mode and blob for each further parent; the paths follow. */
function parseChange(record: string, nextPath: () => string): CommittedChange {
  const parents = record.lastIndexOf(":") + 1;
  const fields = record.split(" ");
  const blobs = fields.slice(parents + 1, -1).map((id) => (/^0+$/.test(id) ? null : id));
  const namesOldPaths = parents > 1 || fields.at(-1)?.startsWith("R");
  const oldPaths = namesOldPaths ? Array.from({ length: parents }, nextPath) : [];
  const path = nextPath();
  const before = blobs.slice(0, parents).map((blob, i) => (blob ? { path: oldPaths[i] ?? path, blob } : null));
  return { path, blob: blobs[parents] ?? null, before };
}
