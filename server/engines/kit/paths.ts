import { posix } from "node:path";
import { asFolder } from "../../files/file-paths.js";

/** A path from a config or an import, as one from the blog's top. It cannot lead out of the blog. */
export const fromTop = (...parts: readonly string[]): string => posix.join("/", ...parts).replace(/^\/|\/$/g, "");

export function urlPath(parts: readonly string[], hasFinalSlash: boolean): string {
  const path = fromTop(...parts);
  return path && hasFinalSlash ? `/${path}/` : `/${path}`;
}

/** The address of a site from its origin and its base path. */
export const siteAddress = (origin: string | undefined, base: string | undefined): string | undefined =>
  origin && URL.canParse(origin) ? new URL(base ? urlPath([base], false) : "", origin).href : origin;

/** Like `fromTop`, but a path that leads out of the blog keeps its `..`. */
export const tidyPath = (...parts: string[]): string => asFolder(posix.join(".", ...parts).replace(/(.)\/$/, "$1"));

/** The folder of posts, if donabe's own config names one. */
export const chosenPostsFolder = ({ articleDir }: { readonly articleDir?: string | undefined }): string | undefined =>
  articleDir === undefined ? undefined : asFolder(articleDir);
