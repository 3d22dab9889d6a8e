import type { Config, ConfigFile } from "../content/config.js";
import type { DateSettings } from "../content/dates.js";
import type { Problem } from "../content/problem.js";
import type { BlogFolder } from "../files/blog-folder.js";
import type { Files, Tree } from "../files/tree.js";
import type { Urls } from "../files/url-spelling.js";
import type { Repository } from "../git/repository.js";
import type { Theme } from "../theme/theme.js";
import type { BlogFormat } from "./format/format.js";
import type { Catalog } from "./posts/catalog.js";
import type { GitRecord } from "./posts/past-versions.js";
import type { Post } from "./posts/post.js";
import type { Sources } from "./posts/sources.js";

/** A whole blog at one moment. It never changes: a change makes the next one, and a request sees only one. */
export interface Site {
  readonly place: BlogFolder;
  readonly config: Config;
  readonly configFile: ConfigFile & { readonly bytes: Buffer };
  readonly format: BlogFormat;
  /** Set on the site as one of its further languages shows it; see `editions.ts`. */
  readonly edition?: { readonly language: string; readonly whole: Site };
  /** Set on the site that a branch would make. It also shows the drafts among `files`, which the branch adds or changes. */
  readonly branch?: { readonly name: string; readonly files: ReadonlySet<string> } | undefined;
  readonly tree: Tree;
  readonly dates: DateSettings;
  readonly urls: Urls;
  readonly theme: Theme;
  readonly files: Files;
  readonly sources: Sources;
  /** The posts as each describes itself, before the catalog settles which one gets a URL that several want. */
  readonly posts: readonly Post[];
  readonly catalog: Catalog;
  readonly repository: Repository | undefined;
  /** Undefined until there is a commit. */
  readonly record: GitRecord | undefined;
  /** All the problems that loading found; rendering a post can find more. */
  readonly problems: readonly Problem[];
  /** The errors in the config and theme. A site with any is only fit for checking. */
  readonly breakages: readonly Problem[];
}
