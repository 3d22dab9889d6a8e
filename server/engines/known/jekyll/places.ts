// Which files Jekyll reads, and as what, by their paths and links alone.
import { itemsOf } from "../../../content/metadata/text-of.js";
import { below, foldersUpFrom, isWithin, joinPath, lastPartOf } from "../../../files/file-paths.js";
import { globMatcher } from "../../kit/globs.js";
import { folderAt, type JekyllConfig } from "./config.js";

export interface JekyllPlace {
  /** `posts`, `drafts`, `pages` or a collection's label: the `type` in the config's defaults. */
  readonly type: string;
  /** From the source folder, and for a post or a collection's file from `collections_dir`. */
  readonly path: string;
  /** Below `_posts`, `_drafts` or the collection's folder. */
  readonly inner: string;
  /** The folders above `_posts`. */
  readonly categories: readonly string[];
}

const alwaysExcluded = "gemfiles Gemfile node_modules vendor/bundle/ vendor/cache/ vendor/gems/ vendor/ruby/";
const isSpecial = (name: string): boolean => /^[._#~]|[~.]$/.test(name);

/** A pattern matches whatever starts with it, and its `*` crosses folders. */
function entryMatcher(patterns: readonly string[]): (path: string) => boolean {
  const tidy = patterns.map((pattern) => pattern.replace(/^\.?\/+/, "")).filter(Boolean);
  const flat = (text: string): string => text.replaceAll("/", "\u2215");
  const globs = tidy.filter((pattern) => /[*?[]/.test(pattern)).map(flat);
  const matches = globMatcher(globs, { nobrace: true, noextglob: true });
  return (path) => tidy.some((pattern) => path.startsWith(pattern)) || matches(flat(path));
}

/** Undefined for a file that Jekyll passes over. `postsFolder` is read as a further `_posts`. */
export function placeFinder(
  config: JekyllConfig,
  postsFolder: string | undefined,
): (file: string) => JekyllPlace | undefined {
  const { values, source, collectionsDir, collections } = config;
  const includes = itemsOf(values.include);
  const excludes = [...itemsOf(values.exclude), ...alwaysExcluded.split(" ")].filter(
    (pattern) => !includes.includes(pattern),
  );
  const [included, excluded] = [entryMatcher(includes), entryMatcher(excludes)];
  const destination = folderAt(values, "destination", "_site");
  const isRead = (path: string, entry = lastPartOf(path)): boolean =>
    included(entry) ||
    included(lastPartOf(entry)) ||
    !(excluded(path) || isSpecial(entry) || isSpecial(lastPartOf(entry)));
  const isReached = (path: string): boolean => foldersUpFrom(path).every((one) => one !== destination && isRead(one));

  return (file) => {
    if (config.isSafe && !isWithin(source, config.folder.linkedTo(file) ?? source)) return undefined;
    const path = below(source, file);
    const inCollections = path === undefined ? undefined : below(collectionsDir, path);
    const [, above = "", type, inner = ""] = /^(?:(.*?)\/)??_(posts|drafts)\/(.+)$/.exec(inCollections ?? "") ?? [];
    if (path !== undefined && inCollections && type) {
      const isFound = isReached(joinPath(collectionsDir, above)) && isRead(path, inner);
      return isFound ? { type, path: inCollections, inner, categories: above.split("/").filter(Boolean) } : undefined;
    }
    const own = postsFolder === undefined ? undefined : below(postsFolder, file);
    if (own && /(^|\/)\d{4}-\d\d?-\d\d?-[^/]*\.(md|markdown|html)$/.test(own) && !excluded(path ?? file))
      return { type: "posts", path: path ?? file, inner: own, categories: [] };
    if (path === undefined) return undefined;
    const [, label = "", rest = ""] = /^_([^/]+)\/(.+)$/.exec(inCollections ?? "") ?? [];
    const page: JekyllPlace = { type: "pages", path, inner: path, categories: [] };
    if (inCollections && collections.has(label))
      return isRead(inCollections, rest) ? { ...page, type: label, path: inCollections, inner: rest } : undefined;
    return isReached(path) || includes.includes(path) ? page : undefined;
  };
}

export const isPost = ({ type }: JekyllPlace): boolean => type === "posts" || type === "drafts";
