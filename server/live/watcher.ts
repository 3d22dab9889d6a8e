import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { FSWatcher } from "chokidar";
import { lostAndFound } from "../base/empty-folder.js";
import { reasonOf } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { configNamesOf } from "../files/blog-folder.js";
import { below, isHiddenByDot, isWithin, lastPartOf } from "../files/file-paths.js";
import { statePath } from "../git/repository.js";
import type { Site } from "../site/site.js";
import { journalName } from "./quiet.js";

/** A path in the blog, one of git's refs or its index, only the write lock, or no telling what. */
export type WatchedChange = { readonly file: string } | "git" | "lock" | "anything";

const pollMs = 1000;
// Setting the watches up takes a look at every file, which the first readers should not wait behind.
const startDelayMs = 150;

/** Calls back whenever something that a site is made from may have changed. */
export class Watcher {
  readonly #onChange: (change: WatchedChange) => void;
  readonly #log: Log;
  #watching = "";
  #watchers: Promise<FSWatcher[]> = Promise.resolve([]);
  #poll: NodeJS.Timeout | undefined;

  constructor(onChange: (change: WatchedChange) => void, log: Log) {
    this.#onChange = onChange;
    this.#log = log;
  }

  /** Watches the folders that a site is made from, unless they are being watched already. */
  follow(site: Site): void {
    const wanted = JSON.stringify([site.format.folders, site.repository, site.record?.history.submodules]);
    if (wanted === this.#watching || this.#poll) return;
    this.#watching = wanted;
    this.#watchers = this.#stop()
      .then(() => this.#start(site))
      .catch((error) => {
        this.#fallBack(error);
        return [];
      });
  }

  async close(): Promise<void> {
    await this.#stop();
    clearInterval(this.#poll);
  }

  async #start(site: Site): Promise<FSWatcher[]> {
    await sleep(startDelayMs);
    const { watch } = await import("chokidar");
    return watchedPlaces(site).map(({ root, matters, changeAt }) =>
      watch(root, {
        ignored: (path) => !matters(relative(root, path).replaceAll(sep, "/")),
        ignoreInitial: true,
        followSymlinks: false,
        atomic: false,
        persistent: false,
      })
        .on("all", (_event, path) =>
          this.#onChange(
            changeAt?.(relative(root, path)) ?? { file: relative(site.place.dir, path).replaceAll(sep, "/") },
          ),
        )
        // Whatever changed before the watches were in place went unseen.
        .on("ready", () => this.#onChange("anything"))
        .on("error", (error) => this.#fallBack(error)),
    );
  }

  async #stop(): Promise<void> {
    await Promise.all((await this.#watchers).map((watcher) => watcher.close()));
  }

  #fallBack(error: unknown): void {
    if (this.#poll) return;
    this.#log.warn(`Files cannot be watched (${reasonOf(error)}), so they are checked every second instead`);
    this.#poll = setInterval(() => this.#onChange("anything"), pollMs).unref();
    void this.#stop();
  }
}

function changeInGit(path: string): WatchedChange {
  if (/^(info|shallow)/.test(path)) return "anything";
  return path.startsWith("donabe") ? "lock" : "git";
}

interface WatchedPlace {
  readonly root: string;
  matters(path: string): boolean;
  /** By default the change is one to a file of the blog. */
  readonly changeAt?: (path: string) => WatchedChange;
}

function watchedPlaces({ place, format, repository, files, record }: Site): WatchedPlace[] {
  const linked = [...files.values()].flatMap((info) => info.linkedTo ?? []);
  const folders = [...format.folders, ...configNamesOf(place), ...linked];
  const inBlog = (path: string): boolean => {
    if (path === "" || lastPartOf(path) === ".gitignore" || (path === ".git" && !repository)) return true;
    return folders.some((folder) => {
      const rest = below(folder, path);
      return rest === undefined
        ? isWithin(path, folder)
        : !isHiddenByDot(rest) && lastPartOf(rest) !== "node_modules" && path !== lostAndFound;
    });
  };
  const only = (root: string, pattern: RegExp, changeAt = changeInGit) => ({
    root,
    changeAt,
    matters: (path: string) => path === "" || pattern.test(path),
  });
  const places: WatchedPlace[] = [{ root: place.dir, matters: inBlog }];
  if (isWithin("..", place.configFile)) {
    const config = resolve(place.dir, place.configFile);
    const root = dirname(config);
    places.push({ root, matters: (path) => [root, config].includes(join(root, path)) });
  }
  if (repository)
    places.push(
      only(repository.gitDir, new RegExp(`^(HEAD|index|${basename(statePath(repository))}(/${journalName})?)$`)),
      only(repository.commonDir, /^(packed-refs|shallow|info(\/exclude)?|reftable(\/.*)?|refs(\/heads(\/.*)?)?)$/),
    );
  for (const { gitDir } of record?.history.submodules ?? [])
    places.push(only(gitDir, /^(HEAD|refs(\/heads(\/.*)?)?)$/, () => "anything"));
  return places;
}
