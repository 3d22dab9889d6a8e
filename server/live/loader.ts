import { existsSync } from "node:fs";
import type { Log } from "../base/log.js";
import { inFile, isError, type Problem } from "../content/problem.js";
import { type BlogFolder, findBlogFolder } from "../files/blog-folder.js";
import { type Layout, layoutOf } from "../files/layout.js";
import { changedTree, type FileChange, type Touched, type Tree } from "../files/tree.js";
import { createUrls } from "../files/url-spelling.js";
import { workingTree } from "../files/working-tree.js";
import { HistoryReader } from "../git/history/history-reader.js";
import type { Environment } from "../git/process.js";
import { findCommit, findRepository, type Repository } from "../git/repository.js";
import { buildCatalog } from "../site/posts/catalog.js";
import { dateSettings, describePosts, type GitRecord } from "../site/posts/describe-changed.js";
import { PastVersions } from "../site/posts/past-versions.js";
import { readSources } from "../site/posts/sources.js";
import type { Site } from "../site/site.js";
import { loadTheme } from "../theme/theme.js";
import { loadConfigFile } from "./config-file.js";
import { folderProblems } from "./folder-problems.js";

export interface LoaderOptions {
  readonly dir: string;
  readonly config?: string | undefined;
  readonly showsHidden?: boolean;
  readonly log: Log;
  /** Renders sample pages with a theme of the blog's own, which finds what parsing it cannot. */
  readonly tryTheme: (site: Site) => Promise<Problem[]>;
}

interface Since {
  /** Gives the site that these would make of the previous one, without looking at the disk again. */
  readonly changes?: ReadonlyMap<string, FileChange>;
  /** Left out if that is not known. */
  readonly touched?: Touched | undefined;
}

/** Makes sites from a folder, reusing whatever did not change since the one before. */
export class SiteLoader {
  readonly place: BlogFolder;
  /** Stands in for the `url` setting. */
  address: string | undefined;
  readonly #options: LoaderOptions;
  readonly #trials = new WeakMap<Site["theme"], Problem[]>();
  #git: { repository: Repository; reader: HistoryReader; past: PastVersions } | undefined;
  #trouble: string | undefined;

  constructor(options: LoaderOptions) {
    this.place = findBlogFolder(options.dir, options.config);
    this.#options = options;
  }

  /** Looks again each time until there is one, since `git init` can come at any moment. */
  async repository(): Promise<Repository | undefined> {
    if (this.#git && existsSync(this.#git.repository.gitDir)) return this.#git.repository;
    const { repository, trouble } = await findRepository(this.place.dir);
    const { warn } = this.#options.log;
    this.#git?.past.close();
    this.#git = repository && {
      repository,
      reader: new HistoryReader(repository, warn),
      past: new PastVersions(repository, warn),
    };
    this.#trouble = trouble;
    await this.#git?.past.restore();
    return repository;
  }

  /** The site in the working tree. */
  async load(previous?: Site, { changes, touched }: Since = {}): Promise<Site> {
    const { place } = this;
    const repository = await this.repository();
    const treeOf = (touched?: Touched): Tree => {
      const onDisk = workingTree(place, repository !== undefined, previous?.files, touched);
      return changes ? changedTree(onDisk, previous, changes, place.configFile) : onDisk;
    };
    const configFile = loadConfigFile(treeOf(), place, previous?.configFile);
    const { config } = configFile;
    const layout = layoutOf(config);
    const alike = previous?.config === config ? previous : undefined;
    const tree = treeOf(alike && alike.repository === repository ? touched : undefined);
    const readFiles = async () => {
      const files = await tree.list(layout.folders);
      return { files, sources: await readSources(tree, files, layout, alike?.sources) };
    };
    const [record, { files, sources }] = await Promise.all([
      changes ? previous?.record : this.#readRecord(layout),
      readFiles(),
    ]);

    const theme = loadTheme(tree, files, configFile, place.configFile, alike?.theme);
    const dates = dateSettings(config, sources);
    const posts = await describePosts(sources.values(), record, config, dates);
    const catalog = await buildCatalog(posts, Date.now(), this.#options.showsHidden ?? false);
    const urls = createUrls(config.url ?? this.address ?? `http://localhost:${config.port}`);
    const setup = { place, config, configFile, layout, dates, urls, theme };
    return this.#withProblems({ ...setup, files, sources, posts, catalog, repository, record });
  }

  async #withProblems(site: Omit<Site, "problems" | "breakages">): Promise<Site> {
    const { place, configFile, theme, catalog } = site;
    const setup = [...inFile(place.configFile, configFile.faults), ...theme.problems];
    if (theme.isCustom && !setup.some(isError) && !this.#trials.has(theme)) {
      this.#trials.set(theme, await this.#options.tryTheme({ ...site, problems: [], breakages: [] }));
    }
    setup.push(...(this.#trials.get(theme) ?? []));
    const problems = [...setup, ...folderProblems(site, this.#trouble), ...catalog.problems];
    return { ...site, problems, breakages: setup.filter(isError) };
  }

  /** Starts reading the history that the next load will want. */
  expect(head: string, { layout }: Site, env: Environment): void {
    this.#git?.reader.expect(head, layout.extensions, env);
  }

  /** The same files, with every post that has come due since. */
  async atPresent(site: Site): Promise<Site> {
    return { ...site, catalog: await buildCatalog(site.posts, Date.now(), this.#options.showsHidden ?? false) };
  }

  /** Keeps what was read from git for the next start. */
  async saveCaches(): Promise<void> {
    await this.#git?.reader.save();
    await this.#git?.past.save();
  }

  close(): void {
    this.#git?.past.close();
  }

  async #readRecord(layout: Layout): Promise<GitRecord | undefined> {
    if (!this.#git) return undefined;
    const { repository, reader, past } = this.#git;
    const head = await findCommit(repository, "HEAD");
    if (!head) return undefined;
    const root = repository.prefix;
    // Each post's first version says whether it began as a draft. A failure here comes up again when that is asked.
    const learning: Promise<unknown>[] = [];
    const history = await reader.read(head, layout.extensions, (files) => {
      const posts = files.filter(({ path }) => path.startsWith(root) && layout.kindOf(path.slice(root.length)));
      learning.push(past.learn(posts.map(({ blob }) => blob)).catch(() => {}));
    });
    await Promise.all(learning);
    return { history, past, root };
  }
}
