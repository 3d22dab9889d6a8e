import { existsSync, lstatSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { orUndefined } from "../base/errors.js";
import { isWithin } from "./file-paths.js";

/** Where a blog is on disk. */
export interface BlogFolder {
  /** Absolute, with every link resolved. */
  readonly dir: string;
  /** Relative to `dir`; only a file named on the command line can lie outside it. */
  readonly configFile: string;
  readonly isConfigChosen: boolean;
}

/** No other engine uses `donabe.yml`, so it wins over `config.yml`. */
export const ownConfigName = "donabe.yml";
export const sharedConfigName = "config.yml";

/** The files that are the config, or would be if they were there. */
export const configNamesOf = ({ configFile, isConfigChosen }: BlogFolder): string[] =>
  isConfigChosen ? [configFile] : [ownConfigName, sharedConfigName];

export const isConfigFile = (folder: BlogFolder, file: string): boolean =>
  file === ownConfigName || configNamesOf(folder).includes(file);

export function findBlogFolder(dir: string, config: string | undefined): BlogFolder {
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`${dir} is not a folder; name a blog's folder, or make one with: donabe init ${dir}`);
  }
  if (config !== undefined && !existsSync(config))
    throw new Error(`the config ${config} does not exist; correct its path`);
  const real = realpathSync.native(dir);
  const configPath =
    config === undefined ? sharedConfigName : join(realpathSync.native(resolve(config, "..")), basename(config));
  const configFile = relative(real, resolve(real, configPath)).replaceAll(sep, "/");
  return { dir: real, configFile, isConfigChosen: config !== undefined };
}

/** Where `path` really is, relative to the blog; undefined if that is outside it or nowhere. */
export function insideBlog(dir: string, path: string): string | undefined {
  const real = orUndefined(() => relative(dir, realpathSync.native(join(dir, path))).replaceAll(sep, "/"));
  return real === undefined || isWithin("..", real) || isAbsolute(real) ? undefined : real;
}

/**
 * The status of the path itself, not of what it links to. It is undefined if the path is missing, or if a file stands
 * in the place of one of its folders.
 */
export const statOf = (path: string): Stats | undefined => orUndefined(() => lstatSync(path));

/** The folders above a path that have a config or a repository, nearest first, up to the top of its repository. */
export function blogsAbove(path: string): string[] {
  const folder = dirname(path);
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (folder === path) return [];
  if (has(".git")) return [folder];
  return [...(has(ownConfigName) || has(sharedConfigName) ? [folder] : []), ...blogsAbove(folder)];
}
