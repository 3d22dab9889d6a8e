// Which of a blog's files Pelican takes for articles and for pages, and which it may copy.
import { posix } from "node:path";
import { itemsOf } from "../../../content/metadata/text-of.js";
import { type Problem, warningAt } from "../../../content/problem.js";
import { below, isWithin } from "../../../files/file-paths.js";
import { globMatcher, withPlainCaret } from "../../kit/globs.js";
import type { PelicanConfig } from "./config.js";

export const extensions = [".md", ".markdown", ".mkd", ".mdown"];

/** What Pelican or one of its plugins reads, and donabe does not. */
const otherFormats = new Map([
  [".rst", "reStructuredText"],
  [".html", "Pelican's HTML form"],
  [".htm", "Pelican's HTML form"],
  [".adoc", "AsciiDoc"],
  [".asciidoc", "AsciiDoc"],
  [".org", "Org"],
  [".ipynb", "a notebook"],
]);

export type PelicanKind = "article" | "page";

export interface PelicanFiles {
  /** Whether Pelican takes a markdown file for an article or a page. Undefined if it takes it for neither. */
  kindOf(file: string): PelicanKind | undefined;
  /** Whether it may be served as it is, if a post links to it. */
  canCopy(file: string): boolean;
  /** Whether STATIC_PATHS takes it in. */
  isStatic(file: string): boolean;
  /** A warning for a post or page in a format that is not rendered. */
  problemsOf(file: string): Problem[];
}

export function pelicanFiles(config: PelicanConfig): PelicanFiles {
  // Python's patterns have no groups, no alternatives and no escapes.
  const ignored = itemsOf(config.value("IGNORE_FILES")).map((one) =>
    withPlainCaret(one.replace(/[(){}|+\\]/g, "\\$&")),
  );
  const isIgnoredName = globMatcher(ignored, { nobrace: true, noextglob: true });
  const isIgnored = (path: string): boolean => path.split("/").some((name) => isIgnoredName(name));
  const output = config.paths("OUTPUT_PATH").filter(Boolean);

  /** An excluded folder is skipped on the way down from a listed one, so a listed one inside it still counts. */
  function finder(kind: string, alsoExcluded: readonly string[] = []): (file: string) => boolean {
    const tops = config.paths(`${kind}_PATHS`);
    const excluded = [...config.paths(`${kind}_EXCLUDES`), ...alsoExcluded];
    return (file) => {
      const path = below(config.content, file);
      if (path === undefined || isIgnored(path) || output.some((folder) => isWithin(folder, file))) return false;
      const isCutOff = (top: string): boolean => excluded.some((one) => !isWithin(one, top) && isWithin(one, path));
      return tops.some((top) => isWithin(top, path) && !isCutOff(top));
    };
  }
  const isArticle = finder("ARTICLE", config.paths("PAGE_PATHS"));
  const isPage = finder("PAGE", config.paths("ARTICLE_PATHS"));
  const isInStaticPaths = finder("STATIC");
  const readers = config.mapping("READERS");

  function readAs(file: string): PelicanKind | undefined {
    const extension = posix.extname(file);
    const isKnown = extensions.includes(extension) || otherFormats.has(extension);
    const needsPlugin = extension === ".ipynb" && !itemsOf(config.value("MARKUP")).includes("ipynb");
    if (!isKnown || needsPlugin || readers[extension.slice(1)] === null) return undefined;
    return isArticle(file) ? "article" : isPage(file) ? "page" : undefined;
  }

  function canCopy(file: string): boolean {
    const path = below(config.content, file);
    return path !== undefined && !isIgnored(path) && !readAs(file) && !/\.rst$/i.test(file);
  }

  return {
    kindOf: (file) => (extensions.includes(posix.extname(file)) ? readAs(file) : undefined),
    canCopy,
    isStatic: (file) => isInStaticPaths(file) && canCopy(file),
    problemsOf(file) {
      const format = otherFormats.get(posix.extname(file));
      if (!format || !readAs(file)) return [];
      const message = `this is not published, because donabe does not render ${format}; convert it to markdown, as with pandoc`;
      return [{ file, ...warningAt(1, message) }];
    },
  };
}
