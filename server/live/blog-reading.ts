// What reading a blog's files is given, and what it gives, under donabe's rules or an engine's.
import type { Problem } from "../content/problem.js";
import type { BlogFolder } from "../files/blog-folder.js";
import type { Layout } from "../files/layout.js";
import type { Tree } from "../files/tree.js";
import type { Site } from "../site/site.js";

export type BlogFiles = Pick<Site, "place" | "configFile" | "config" | "tree" | "files" | "sources" | "format"> & {
  /** The warnings about the files that were left out. */
  readonly problems: readonly Problem[];
};

export interface BlogReading {
  readonly folder: BlogFolder;
  readonly previous: Site | undefined;
  /** The configs are read from this tree before the layout is known. */
  readonly tree: Tree;
  /** `isAlike` says that `previous` was read by the same rules, so that it holds for each file of which no change was heard. */
  list(
    layout: Layout & { readonly isOwn?: boolean },
    isAlike: boolean,
  ): Promise<Pick<BlogFiles, "tree" | "files" | "problems">>;
}
