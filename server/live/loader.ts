import type { Log } from "../base/log.js";
import { present } from "../base/present.js";
import { languagesOf } from "../content/config.js";
import { inFile, isError, type Problem } from "../content/problem.js";
import { type BlogFolder, findBlogFolder } from "../files/blog-folder.js";
import type { Layout } from "../files/layout.js";
import { committedOf, leaveOut } from "../files/left-out.js";
import { changedTree, type FileChange, type Files, type Touched, type Tree } from "../files/tree.js";
import { createUrls } from "../files/url-spelling.js";
import { workingTree } from "../files/working-tree.js";
import type { OtherCommit } from "../git/history/history-reader.js";
import { GitError } from "../git/process.js";
import { findRepository, looksIntact, type Repository, unreadableRepository } from "../git/repository.js";
import { dataOf } from "../site/data.js";
import { buildCatalog } from "../site/posts/catalog.js";
import { dateSettings, describePosts } from "../site/posts/describe-changed.js";
import { heldRenamesOf, staleEntries } from "../site/posts/held-renames.js";
import type { GitRecord } from "../site/posts/past-versions.js";
import type { Post } from "../site/posts/post.js";
import type { Site } from "../site/site.js";
import { loadTheme } from "../theme/theme.js";
import { readBlogFiles } from "./blog-files.js";
import type { BlogReading } from "./blog-reading.js";
import { GitRecords } from "./git-records.js";
import { nothingFound } from "./nothing-found.js";

interface LoaderOptions {
  readonly dir: string;
  readonly config?: string | undefined;
  readonly showsHidden?: boolean;
  readonly log: Log;
  /** Renders sample pages with a theme of the blog's own, which finds what parsing it cannot. */
  readonly tryTheme: (site: Site) => Promise<Problem[]>;
}

export interface Since {
  /** With these, the load gives the previous site as they would change it, without looking at the disk again. */
  readonly changes?: ReadonlyMap<string, FileChange>;
  /** The commit that `changes` lead to, which gives the history. Without it, the history stays as it is. */
  readonly at?: OtherCommit | undefined;
  /** Given with `changes` that lead to a branch. What is not committed is then left out. */
  readonly branch?: NonNullable<Site["branch"]> & { readonly urls: Site["urls"] };
  /** The paths that may have changed, if they are known. */
  readonly touched?: Touched | undefined;
}

/** Makes sites from a folder, reusing whatever did not change since the one before. */
export class SiteLoader {
  readonly place: BlogFolder;
  /** Stands in for the `url` setting. */
  address: string | undefined;
  readonly #options: LoaderOptions;
  readonly #trials = new WeakMap<Site["theme"], Problem[]>();
  /** For each site's files, the listing before anything was left out, which the next listing builds on. */
  readonly #listings = new WeakMap<Files, Files>();
  #git: GitRecords | undefined;
  #announced: string | undefined;

  constructor(options: LoaderOptions) {
    this.place = findBlogFolder(options.dir, options.config);
    this.#options = options;
  }

  /**
   * The blog's repository. It is looked for on each call until there is one, since `git init` can come at any moment.
   * Throws if git cannot read it.
   */
  async repository(): Promise<Repository | undefined> {
    if (this.#git && looksIntact(this.#git.repository)) return this.#git.repository;
    const repository = await findRepository(this.place.dir);
    this.close();
    const git = repository && new GitRecords(repository, this.#options.log.warn);
    await git?.past.restore();
    this.#git = git;
    return repository;
  }

  /** The site in the working tree. */
  async load(previous?: Site, since: Since = {}): Promise<Site> {
    const repository = await this.repository();
    return this.#load(repository, previous, since).catch((error) => {
      throw error instanceof GitError ? unreadableRepository(repository?.root ?? this.place.dir, error.message) : error;
    });
  }

  async #load(
    repository: Repository | undefined,
    previous: Site | undefined,
    { changes, at, branch, touched }: Since,
  ): Promise<Site> {
    const usesGit = repository !== undefined;
    const treeOf = (touched?: Touched): Tree => {
      const onDisk = workingTree(this.place, usesGit, previous && this.#listings.get(previous.files), touched);
      return changes ? changedTree(onDisk, previous, changes) : onDisk;
    };
    let early: { layout: Layout; record: Promise<GitRecord | undefined> | undefined } | undefined;
    const list: BlogReading["list"] = (layout, isAlike) => {
      const tree = treeOf(isAlike && previous?.repository === repository ? touched : undefined);
      const listing = tree.list(layout.folders).then(async (listed) => {
        // A preview starts from the served site's files, from which the private ones have been left out already.
        const kept = changes
          ? { files: branch && previous ? committedOf(listed, previous) : listed, problems: [] }
          : await leaveOut(listed, { dir: this.place.dir, usesGit, tree, layout });
        this.#listings.set(kept.files, listed);
        return { ...kept, tree };
      });
      // Donabe's own layout is known before any file is read, so history can be read meanwhile.
      if (!changes && layout.isOwn && previous?.format.isOwn !== false && tree.has(layout.articles)) {
        early = { layout, record: this.#git?.read(layout, listing) };
        // If listing fails first, that is what is reported.
        early.record?.catch(() => {});
      }
      return listing;
    };
    const blog = await readBlogFiles({ folder: this.place, previous, tree: treeOf(), list });
    const { place, configFile, config, tree, files, sources, format } = blog;
    const started = await early?.record;
    const record = changes
      ? ((at && (await this.#git?.readBeside(at, format))) ?? previous?.record)
      : early?.layout === format
        ? started
        : await this.#git?.read(format, blog);
    const inGit = (await this.#git?.problems(format.neededFolders)) ?? [];
    if (!changes) this.#announce(blog);

    const lastTheme = previous?.config === config ? previous.theme : undefined;
    const theme = loadTheme(tree, files, { ...configFile, config }, place.configFile, lastTheme);
    const dates = dateSettings(config, sources);
    const posts = await describePosts(sources.values(), record, { config, format, dates }, heldRenamesOf(blog, record));
    const urls = branch?.urls ?? createUrls(config.url ?? this.address ?? `http://localhost:${config.port}`);
    const catalog = await this.#catalogOf({ posts, config, branch });
    const site = { ...blog, dates, urls, theme, posts, branch, catalog, repository, record };
    return this.#withProblems(site, [...(await nothingFound(blog)), ...staleEntries(blog), ...inGit, ...blog.problems]);
  }

  #announce({ format, config, place }: Pick<Site, "format" | "config" | "place">): void {
    const { title, recognisedBy, isOwn } = format;
    // An engine is no longer recognised once donabe has a config, so that config must name the engine.
    const where = recognisedBy ? `and "engine: ${config.engine}" in ${place.configFile}` : `in ${place.configFile}`;
    const advice = `If this blog is only now moving to donabe, write "feed: {ids: url}" ${where}, or its subscribers get old posts again; if they already follow it here, write "feed: {ids: donabe}"`;
    const lines = present([
      recognisedBy && `Recognised ${title} by ${recognisedBy}; donabe config shows the settings that it gives`,
      isOwn || config.feed.ids ? undefined : advice,
    ]);
    if (lines.join() !== this.#announced) for (const line of lines) this.#options.log.info(line);
    this.#announced = lines.join();
  }

  #catalogOf({ posts, config, branch }: Pick<Site, "posts" | "config" | "branch">): Promise<Site["catalog"]> {
    const showsHidden = ({ file }: Post): boolean => branch?.files.has(file) ?? this.#options.showsHidden ?? false;
    return buildCatalog(posts, Date.now(), showsHidden, languagesOf(config));
  }

  async #withProblems(site: Omit<Site, "problems" | "breakages">, inFiles: readonly Problem[]): Promise<Site> {
    const { place, configFile, theme, catalog, format } = site;
    const setup = [...inFile(place.configFile, configFile.faults), ...format.configProblems, ...theme.problems];
    if (theme.readsSite) setup.push(...dataOf(site).problems);
    if (theme.isCustom && !setup.some(isError) && !this.#trials.has(theme)) {
      this.#trials.set(theme, await this.#options.tryTheme({ ...site, problems: [], breakages: [] }));
    }
    setup.push(...(this.#trials.get(theme) ?? []));
    const problems = [...setup, ...inFiles, ...catalog.problems];
    return { ...site, problems, breakages: setup.filter(isError) };
  }

  /** While `job` runs, past versions are looked for in `other` too, which can see objects that the repository lacks. */
  withObjectsOf<Result>(other: Repository, job: () => Promise<Result>): Promise<Result> {
    return this.#git?.past.blobs.withObjectsOf(other, job) ?? job();
  }

  /** The same files, with every post that has come due since. */
  async atPresent(site: Site): Promise<Site> {
    return { ...site, catalog: await this.#catalogOf(site) };
  }

  /** Keeps what was read from git for the next start. */
  async saveCaches(): Promise<void> {
    await this.#git?.saveCaches();
  }

  close(): void {
    this.#git?.past.blobs.close();
  }
}
