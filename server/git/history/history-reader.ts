import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type DiskCache, diskCache } from "../disk-cache.js";
import { listTree } from "../listing.js";
import { type Environment, GitError } from "../process.js";
import type { Repository } from "../repository.js";
import { ComparedBlobs } from "./compared-blobs.js";
import { withHiddenMoves } from "./hidden-moves.js";
import { type Commit, type LogRequest, type OnAdded, postTest, readLog } from "./log.js";
import { type PackedLog, packLog, unpackLog } from "./packed-log.js";
import type { ProposalMerges } from "./proposals.js";
import { addToGraph } from "./reused-paths.js";
import { type Version, VersionGraph } from "./version-graph.js";

/** The past of every file, as seen from one commit. */
export interface History {
  readonly head: string;
  readonly proposals: ProposalMerges;
  /** Those whose histories are part of this one. */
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
  readonly commit: string;
  /** Takes all that it has beyond the checked-out one as a single proposal that is published now. */
  readonly isProposal?: boolean;
  /** Lets git find the objects of a push that has not been accepted yet. */
  readonly env?: Environment | undefined;
}

interface HistoryState {
  /** Everything besides the commits that decides what `git log` prints. */
  readonly stamp: string;
  readonly graph: VersionGraph;
  readonly latest: ReadonlyMap<string, Version>;
  readonly history: History;
}

const cacheFormat = 4;

/** Reads history once, and from then on only the commits it has not seen. */
export class HistoryReader {
  readonly #repository: Repository;
  readonly #cache: DiskCache<PackedLog>;
  readonly #warn: (text: string) => void;
  #state: HistoryState | undefined;
  /** The last commit that was read beside `#state`. A write is checked there just before it is checked out. */
  #beside: { from: HistoryState; state: HistoryState; commits: number } | undefined;
  /** Minus infinity once the history is known to be incomplete, and so not worth keeping. */
  #unsaved = 0;

  constructor(repository: Repository, warn: (text: string) => void) {
    this.#repository = repository;
    this.#warn = warn;
    this.#cache = diskCache(repository, "history", warn);
  }

  async read(head: string, extensions: readonly string[], onAdded: OnAdded): Promise<History> {
    const stamp = await this.#stamp(extensions);
    let known = this.#state?.stamp === stamp ? this.#state : await this.#restore(stamp);
    const beside = this.#beside;
    this.#beside = undefined;
    if (known && beside?.from === known && beside.state.history.head === head) {
      this.#unsaved += beside.commits;
      known = beside.state;
    }
    if (known?.history.head !== head) {
      let hasWarned = false;
      const onUnreadable = (reason: string): void => {
        this.#unsaved = -Infinity;
        if (hasWarned) return;
        hasWarned = true;
        this.#warn(
          `A post that was edited as it was moved or brought back loses its earlier history, because ${reason}; run git fsck`,
        );
      };
      const readSince = (known: string | null): Promise<Commit[]> =>
        readLog(this.#repository, { head, known, extensions, onUnreadable, onAdded });
      const commits = await readSince(known?.history.head ?? null).catch((error) => {
        // A rewritten branch can leave the known commit to be collected as garbage.
        if (!known || !(error instanceof GitError) || !error.message.includes("bad object")) throw error;
        known = undefined;
        return readSince(null);
      });
      this.#unsaved += commits.length;
      const graph = await this.#grow(known, commits, { extensions, onUnreadable });
      known = await this.#extend(known, graph, stamp, head, commits);
    }
    this.#state = known;
    return known.history;
  }

  /** The history as seen from another commit. It builds on what `read` knows, and leaves that as it is. */
  async readBeside({ commit: head, isProposal, env }: OtherCommit, extensions: readonly string[]): Promise<History> {
    const known = this.#state;
    if (known?.history.head === head) return known.history;
    let state =
      known && this.#beside?.from === known && this.#beside.state.history.head === head
        ? this.#beside.state
        : undefined;
    if (!state) {
      const commits = await readLog(this.#repository, { head, known: known?.history.head ?? null, extensions, env });
      const grown = await this.#grow(known, commits, { extensions, env });
      state = await this.#extend(known, grown, known?.stamp ?? "", head, commits, env);
      if (known) this.#beside = { from: known, state, commits: commits.length };
    }
    const { graph, history } = state;
    if (!known || !isProposal) return history;
    return {
      ...history,
      proposals: new Map([...known.history.proposals, ...graph.asProposal(head, known.history.head)]),
    };
  }

  /** Writes the cache if reading the unsaved commits again would take a noticeable time. */
  async save(): Promise<void> {
    if (!this.#state || this.#unsaved < 200) return;
    this.#unsaved = 0;
    const { stamp, graph, history } = this.#state;
    await this.#cache.write(stamp, await packLog(graph.commitsUpTo(history.head)));
  }

  async #stamp(extensions: readonly string[]): Promise<string> {
    const files = [join(this.#repository.commonDir, "shallow"), join(this.#repository.root, ".mailmap")];
    const texts = await Promise.all(files.map((file) => readFile(file, "utf8").catch(() => "")));
    return JSON.stringify([cacheFormat, extensions, texts]);
  }

  async #restore(stamp: string): Promise<HistoryState | undefined> {
    const packed = await this.#cache.read(stamp);
    const commits = packed && unpackLog(packed);
    const head = commits?.at(-1)?.sha;
    if (!commits || !head) return undefined;
    const graph = new VersionGraph();
    for (const commit of commits) graph.add(commit);
    return this.#extend(undefined, graph, stamp, head, commits).catch(() => undefined);
  }

  /** The known graph with commits from the log, which does not always say which post a change belongs to. */
  async #grow(
    known: HistoryState | undefined,
    commits: readonly Commit[],
    { extensions, env, onUnreadable }: Pick<LogRequest, "extensions" | "env" | "onUnreadable">,
  ): Promise<VersionGraph> {
    const graph = known?.graph ?? new VersionGraph();
    const isPost = postTest(extensions);
    const blobs = new ComparedBlobs(this.#repository, env, onUnreadable);
    try {
      await addToGraph(graph, await withHiddenMoves(commits, isPost, blobs), isPost, blobs);
    } finally {
      blobs.close();
    }
    return graph;
  }

  async #extend(
    known: HistoryState | undefined,
    graph: VersionGraph,
    stamp: string,
    head: string,
    commits: readonly Commit[],
    env?: Environment,
  ): Promise<HistoryState> {
    const start = known?.history.head;
    const isStraight =
      commits.length > 0 &&
      commits.every(({ parents }, i) => parents.length < 2 && parents[0] === (i > 0 ? commits[i - 1]?.sha : start));
    const latest = new Map(isStraight ? known?.latest : undefined);
    const blobs = isStraight ? finalBlobs(commits) : await listTree(this.#repository, head, env);
    for (const [path, blob] of blobs) {
      const version = blob && graph.find(head, path, blob);
      if (version) latest.set(path, version);
      else latest.delete(path);
    }
    const versionOf = (path: string): Version | undefined => latest.get(path) ?? graph.find(head, path, null);
    const proposals = (isStraight && known?.history.proposals) || graph.proposalsUpTo(head);
    const versionAt = (commit: string, path: string): Version | undefined => {
      const versions = graph.versionsUpTo(commit, path);
      // A merge may have kept the older of two branches' versions.
      return versions.find((version) => version === latest.get(path)) ?? versions[0];
    };
    return { stamp, graph, latest, history: { head, proposals, versionOf, versionAt, paths: () => graph.paths() } };
  }
}

/** What an unbranched run of commits leaves at each path it touches. */
function finalBlobs(commits: readonly Commit[]): Map<string, string | null> {
  const blobs = new Map<string, string | null>();
  for (const { changes } of commits) {
    for (const { before } of changes) if (before[0]) blobs.set(before[0].path, null);
    for (const { path, blob } of changes) blobs.set(path, blob);
  }
  return blobs;
}
