import { join } from "node:path";
import { readOrEmpty } from "../../base/whole-files.js";
import { type DiskCache, diskCache } from "../disk-cache.js";
import { listTree } from "../listing.js";
import { GitError } from "../process.js";
import type { Repository } from "../repository.js";
import { withComparedBlobs } from "./compared-blobs.js";
import { withHiddenMoves } from "./hidden-moves.js";
import { type Commit, type CommittedChange, type LogRequest, type OnAdded, postTest, readLog } from "./log.js";
import { addToGraph } from "./reused-paths.js";
import { type ProposalMerges, type Version, VersionGraph } from "./version-graph.js";

/** The past of every file, as seen from one commit. */
export interface History {
  readonly head: string;
  readonly proposals: ProposalMerges;
  /** The commits with a `Correction` trailer, in the order in which they were read. */
  readonly corrected: readonly Commit[];
  /** The submodules whose histories are part of this one. */
  readonly submodules?: readonly Repository[];
  /** The committed version of a path; for one that is not committed, its deletion if there was one. */
  versionOf(path: string): Version | undefined;
  /** The same as of an earlier commit. */
  versionAt(commit: string, path: string): Version | undefined;
  /** Every path for which `versionAt` may have an answer. */
  paths(): Iterable<string>;
}

/** A commit that is not checked out. */
export interface OtherCommit {
  /** For a push that has not been accepted yet, this includes its quarantine. */
  readonly repository: Repository;
  readonly commit: string;
  /** If this is set, the commits that the checkout lacks are treated as a single proposal that is published now. */
  readonly isProposal?: boolean;
}

interface HistoryState {
  /** Everything besides the commits that decides what `git log` prints. */
  readonly stamp: string;
  readonly graph: VersionGraph;
  readonly latest: ReadonlyMap<string, Version>;
  readonly history: History;
  /** How many commits it took to get here from the state before. */
  readonly newCommits: number;
}

const cacheFormat = 6;

/** Reads history once, and from then on only the commits it has not seen. */
export class HistoryReader {
  readonly #repository: Repository;
  readonly #cache: DiskCache<Commit[]>;
  readonly #warn: (text: string) => void;
  #state: HistoryState | undefined;
  /**
   * How many commits the disk cache lacks. It is minus infinity once the history is incomplete, and so not worth
   * saving.
   */
  #unsaved = 0;

  constructor(repository: Repository, warn: (text: string) => void) {
    this.#repository = repository;
    this.#warn = warn;
    this.#cache = diskCache(repository, "history", warn);
  }

  async read(head: string, extensions: readonly string[], onAdded: OnAdded): Promise<History> {
    const stamp = this.#stamp(extensions);
    const known = this.#state?.stamp === stamp ? this.#state : await this.#restore(stamp);
    let hasWarned = false;
    const onUnreadable = (reason: string): void => {
      this.#unsaved = -Infinity;
      if (hasWarned) return;
      hasWarned = true;
      this.#warn(
        `A post that was edited as it was moved or brought back loses its earlier history, because ${reason}; run git fsck`,
      );
    };
    const readSince = (from: HistoryState | undefined): Promise<HistoryState> =>
      readOn(this.#repository, from, stamp, { head, extensions, onUnreadable, onAdded }).catch((error) => {
        // A rewritten branch can leave the known commit to be collected as garbage.
        if (!from || !(error instanceof GitError) || !error.message.includes("bad object")) throw error;
        return readSince(undefined);
      });
    this.#state = await readSince(known);
    if (this.#state !== known) this.#unsaved += this.#state.newCommits;
    return this.#state.history;
  }

  /** The history as seen from another commit. It builds on what `read` knows, and leaves that as it is. */
  async readBeside(
    { repository, commit: head, isProposal }: OtherCommit,
    extensions: readonly string[],
  ): Promise<History> {
    const known = this.#state;
    const { graph, history } = await readOn(repository, known, known?.stamp ?? "", { head, extensions });
    if (!known || !isProposal) return history;
    const proposals = new Map([...known.history.proposals, ...graph.asProposal(head, known.history.head)]);
    return { ...history, proposals };
  }

  /** Writes the cache if reading the unsaved commits again would take a noticeable time. */
  async save(): Promise<void> {
    if (!this.#state || this.#unsaved < 200) return;
    this.#unsaved = 0;
    const { stamp, graph, history } = this.#state;
    await this.#cache.write(stamp, graph.commitsUpTo(history.head));
  }

  #stamp(extensions: readonly string[]): string {
    const files = [join(this.#repository.commonDir, "shallow"), join(this.#repository.root, ".mailmap")];
    return JSON.stringify([cacheFormat, extensions, files.map(readOrEmpty)]);
  }

  async #restore(stamp: string): Promise<HistoryState | undefined> {
    const commits = await this.#cache.read(stamp);
    const head = commits?.at(-1)?.sha;
    if (!commits || !head) return undefined;
    const graph = new VersionGraph();
    for (const commit of commits) graph.add(commit);
    return stateAt(this.#repository, head, commits, { stamp, graph }).catch(() => undefined);
  }
}

/** Reads the commits that `from` lacks. The log does not always say which post a change belongs to, so texts are compared. */
async function readOn(
  repository: Repository,
  from: HistoryState | undefined,
  stamp: string,
  request: LogRequest,
): Promise<HistoryState> {
  const { head, extensions, onUnreadable } = request;
  if (from?.history.head === head) return from;
  const commits = await readLog(repository, from?.history.head, request);
  const graph = from?.graph ?? new VersionGraph();
  const isPost = postTest(extensions);
  await withComparedBlobs(repository, onUnreadable, async (readBlob) =>
    addToGraph(graph, await withHiddenMoves(commits, isPost, readBlob), isPost, readBlob),
  );
  return stateAt(repository, head, commits, { ...from, stamp, graph });
}

/** `known` has `commits` in its graph already, and is otherwise the state before them, if there was one. */
async function stateAt(
  repository: Repository,
  head: string,
  commits: readonly Commit[],
  known: Pick<HistoryState, "stamp" | "graph"> & Partial<HistoryState>,
): Promise<HistoryState> {
  const { stamp, graph } = known;
  const start = known.history?.head;
  const isStraight =
    commits.length > 0 &&
    commits.every(({ parents }, i) => parents.length < 2 && parents[0] === (i > 0 ? commits[i - 1]?.sha : start));
  const latest = new Map(isStraight ? known.latest : undefined);
  const files = isStraight ? finalFiles(commits) : await listTree(repository, head);
  for (const [path, file] of files) {
    const version = file?.blob && graph.find(head, path, file.blob);
    if (version) latest.set(path, version);
    else latest.delete(path);
  }
  const versionOf = (path: string): Version | undefined => latest.get(path) ?? graph.find(head, path, null);
  const proposals = (isStraight && known.history?.proposals) || graph.proposalsUpTo(head);
  const versionAt = (commit: string, path: string): Version | undefined => {
    const versions = graph.versionsUpTo(commit, path);
    // A merge may have kept the older of two branches' versions.
    return versions.find((version) => version === latest.get(path)) ?? versions[0];
  };
  const corrected = [...(known.history?.corrected ?? []), ...commits.filter((one) => one.corrections.length > 0)];
  const history = { head, proposals, corrected, versionOf, versionAt, paths: () => graph.paths() };
  return { stamp, graph, latest, history, newCommits: commits.length };
}

/** What an unbranched run of commits leaves at each path it touches. */
function finalFiles(commits: readonly Commit[]): Map<string, CommittedChange | null> {
  const files = new Map<string, CommittedChange | null>();
  for (const { changes } of commits) {
    for (const { before } of changes) if (before[0]) files.set(before[0].path, null);
    for (const change of changes) files.set(change.path, change);
  }
  return files;
}
