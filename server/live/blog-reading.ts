// What reading a blog's files is given, and what it gives, under donabe's rules or an engine's.
import type { Problem } from "../content/problem.js";
import type { BlogFolder } from "../files/blog-folder.js";
import type { Layout } from "../files/layout.js";
import type { Touched, Tree } from "../files/tree.js";
import type { Site } from "../site/site.js";

export type BlogFiles = Pick<
  Site,
  "place" | "configFile" | "config" | "layout" | "tree" | "files" | "sources" | "format"
> & {
  /** About the files that were left out. */
  readonly problems: readonly Problem[];
};

export interface BlogReading {
  readonly folder: BlogFolder;
  readonly previous: Site | undefined;
  /** Given paths, it takes every other file to be as `previous` has it. */
  treeOf(touched?: Touched): Tree;
  readonly touched: Touched | undefined;
  list(tree: Tree, layout: Layout): Promise<FileListing>;
  /** Hears the layout as soon as it is likely, so that history can be read meanwhile. */
  onLayout(layout: Layout, listing: Promise<FileListing>): void;
}

interface FileListing {
  readonly files: Site["files"];
  readonly problems: readonly Problem[];
}
