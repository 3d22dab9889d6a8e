import type { Repository } from "../repository.js";
import type { History } from "./history-reader.js";
import type { Version } from "./version-graph.js";

export interface SubmoduleHistory {
  /** Its folder in the top repository, with a final slash. */
  readonly folder: string;
  readonly repository: Repository;
  /** Undefined before its first commit. */
  readonly history: History | undefined;
}

/** Each submodule's version is copied only once, because an unchanged post is recognised by having the same object. */
const placed = new WeakMap<Version, Version>();

/** One history, in which a path inside a submodule is answered by that submodule. */
export function withSubmodules(top: History, submodules: readonly SubmoduleHistory[]): History {
  if (submodules.length === 0) return top;
  const deepestFirst = submodules.toSorted((a, b) => b.folder.length - a.folder.length);
  const find = (path: string, ask: (history: History, path: string) => Version | undefined): Version | undefined => {
    const owner = deepestFirst.find(({ folder }) => path.startsWith(folder));
    if (!owner) return ask(top, path);
    const version = owner.history && ask(owner.history, path.slice(owner.folder.length));
    if (version && !placed.has(version)) placed.set(version, { ...version, submodule: owner.folder });
    return version && placed.get(version);
  };
  return {
    head: top.head,
    proposals: top.proposals,
    corrected: top.corrected,
    submodules: submodules.map(({ repository }) => repository),
    versionOf: (path) => find(path, (history, own) => history.versionOf(own)),
    versionAt: (commit, path) => find(path, (history, own) => history.versionAt(commit, own)),
    paths: () => [
      ...top.paths(),
      ...submodules.flatMap(({ folder, history }) => [...(history?.paths() ?? [])].map((path) => folder + path)),
    ],
  };
}
