import { join } from "node:path";
import { inFile, type Problem, warningAt } from "../content/problem.js";
import { below, isWithin, joinPath } from "../files/file-paths.js";
import { checkoutFinder } from "../files/ignored-files.js";
import type { Layout } from "../files/layout.js";
import type { Files } from "../files/tree.js";
import { type History, HistoryReader, type OtherCommit } from "../git/history/history-reader.js";
import { type SubmoduleHistory, withSubmodules } from "../git/history/with-submodules.js";
import { fetchPastPosts, isPartialClone } from "../git/partial-clone.js";
import { findHead, findRepository, hasDotGit, isShallow, looksIntact, type Repository } from "../git/repository.js";
import { listSubmodules, type Submodule } from "../git/submodules.js";
import { type GitRecord, PastVersions } from "../site/posts/past-versions.js";

const update = "run in this checkout: git submodule update --init --recursive";
const notCheckedOut = `this submodule is not checked out, so its files are missing; ${update}`;
const stale = `this submodule is not at the commit that the blog records, so its files may be stale; commit it, or ${update}`;

/** The blog's repository, or one inside it. */
interface Checkout {
  readonly repository: Repository;
  /** The checkout's folder below the top of the blog's repository, with a final slash, or "". */
  readonly folder: string;
  readonly reader: HistoryReader;
  history?: History;
  /** The blobs of posts that a partial clone could not fetch. */
  absent?: ReadonlySet<string>;
}

/** Reads what git knows of a blog, from its repository and from the submodules that hold posts. */
export class GitRecords {
  readonly repository: Repository;
  /** The caller restores this before the first `read`, and closes it after the last. */
  readonly past: PastVersions;
  readonly #warn: (text: string) => void;
  readonly #top: Checkout;
  readonly #inner = new Map<string, Checkout>();
  #joined: { parts: readonly (History | undefined)[]; record: GitRecord } | undefined;
  #recorded: { head: string; submodules: readonly Submodule[] } | undefined;

  constructor(repository: Repository, warn: (text: string) => void) {
    this.repository = repository;
    this.#warn = warn;
    this.past = new PastVersions(repository, warn);
    this.#top = { repository, folder: "", reader: new HistoryReader(repository, warn) };
  }

  /** Undefined before the first commit, and the same object while history is unchanged. The top repository is read while `listing` is still under way. */
  async read(layout: Layout, listing: { files: Files } | Promise<{ files: Files }>): Promise<GitRecord | undefined> {
    const [top, { files }] = await Promise.all([this.#readHistory(this.#top, layout), listing]);
    if (!top) return undefined;
    const submodules: SubmoduleHistory[] = [];
    for (const checkout of await this.#checkoutsWithPosts(layout, files)) {
      submodules.push({ ...checkout, history: await this.#readHistory(checkout, layout) });
    }
    const parts = [top, ...submodules.map(({ history }) => history)];
    const known = this.#joined;
    const isSame = known?.parts.length === parts.length && known.parts.every((part, index) => part === parts[index]);
    this.#joined = isSame ? known : { parts, record: this.#recordOf(top, submodules) };
    return this.#joined.record;
  }

  /** Reads the history as of another commit, without affecting the next `read`. */
  async readBeside(commit: OtherCommit, layout: Layout): Promise<GitRecord> {
    const top = await this.#top.reader.readBeside(commit, layout.extensions);
    const submodules = [...this.#inner.values()].map((checkout) => ({ ...checkout, history: checkout.history }));
    return this.#recordOf(top, submodules);
  }

  #recordOf(top: History, submodules: readonly SubmoduleHistory[]): GitRecord {
    return { history: withSubmodules(top, submodules), past: this.past, root: this.repository.prefix };
  }

  /** What keeps the last `read`, or the files in `folders`, from being complete. */
  async problems(folders: readonly string[]): Promise<Problem[]> {
    const inClones = [this.#top, ...this.#inner.values()].flatMap(({ repository, folder, absent }) => {
      const messages = [
        isShallow(repository) &&
          "this is a shallow clone, so dates from git are unreliable, and the ids in feeds change with each new clone, which shows subscribers old posts again; run: git fetch --unshallow (in GitHub Actions, give the checkout fetch-depth: 0)",
        absent?.size &&
          "this is a partial clone whose remote cannot be reached, so some revisions are hidden and dates from git are unreliable; restart donabe when it is back, or clone without --filter",
      ];
      const faults = messages.flatMap((message) => (message ? warningAt(1, message) : []));
      return inFile(joinPath(below(this.repository.prefix.slice(0, -1), folder.slice(0, -1)) ?? "", ".git"), faults);
    });
    return [...inClones, ...(await this.#submoduleProblems(folders))];
  }

  async saveCaches(): Promise<void> {
    for (const { reader } of [this.#top, ...this.#inner.values()]) await reader.save();
    await this.past.save();
  }

  async #readHistory(checkout: Checkout, layout: Layout): Promise<History | undefined> {
    const { repository, folder, reader } = checkout;
    const head = await findHead(repository);
    if (!head) return undefined;
    if (head !== checkout.history?.head && isPartialClone(repository)) {
      checkout.absent = await fetchPastPosts(repository, head, layout.extensions);
      this.past.blobs.include(repository, checkout.absent);
    }
    const root = this.repository.prefix;
    const isPost = (path: string): boolean => path.startsWith(root) && !!layout.kindOf(path.slice(root.length));
    // Each post's first version says whether it began as a draft. A failure here comes up again when that is asked.
    const learning: Promise<unknown>[] = [];
    checkout.history = await reader.read(head, layout.extensions, (files) => {
      const blobs = files.filter(({ path }) => isPost(folder + path)).map(({ blob }) => blob);
      learning.push(this.past.learn(blobs).catch(() => {}));
    });
    await Promise.all(learning);
    return checkout.history;
  }

  async #checkoutsWithPosts(layout: Layout, files: Files): Promise<Checkout[]> {
    const { root, prefix } = this.repository;
    const checkoutOf = checkoutFinder(join(root, prefix));
    const folders = new Set<string>();
    for (const [file, { isBeyondGit, linkedTo }] of files) {
      if (isBeyondGit && layout.kindOf(file)) folders.add(checkoutOf(linkedTo ?? file));
    }
    folders.delete("");
    for (const [folder, { repository }] of this.#inner) {
      if (folders.has(folder) && looksIntact(repository)) continue;
      this.#inner.delete(folder);
      this.past.blobs.exclude(repository);
    }
    for (const folder of folders) {
      const repository = this.#inner.has(folder) ? undefined : await findRepository(join(root, prefix, folder));
      if (!repository) continue;
      const reader = new HistoryReader(repository, this.#warn);
      this.#inner.set(folder, { repository, folder: `${prefix}${folder}/`, reader });
      this.past.blobs.include(repository);
    }
    return [...this.#inner.values()];
  }

  async #submoduleProblems(folders: readonly string[]): Promise<Problem[]> {
    const head = this.#top.history?.head;
    if (!head) return [];
    if (this.#recorded?.head !== head)
      this.#recorded = { head, submodules: await listSubmodules(this.repository, head) };
    const { root, prefix } = this.repository;
    const problemsOf = async ({ path, commit }: Submodule): Promise<Problem[]> => {
      const folder = below(prefix.slice(0, -1), path);
      if (!folder || !folders.some((used) => isWithin(used, folder) || isWithin(folder, used))) return [];
      const repository = hasDotGit(join(root, path)) ? await findRepository(join(root, path)) : undefined;
      if (!repository) return inFile(folder, [warningAt(1, notCheckedOut)]);
      if ((await findHead(repository)) !== commit) return inFile(folder, [warningAt(1, stale)]);
      const nested = await listSubmodules(repository, commit);
      return (await Promise.all(nested.map((one) => problemsOf({ ...one, path: `${path}/${one.path}` })))).flat();
    };
    return (await Promise.all(this.#recorded.submodules.map(problemsOf))).flat();
  }
}
