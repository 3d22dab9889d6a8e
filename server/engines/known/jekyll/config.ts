import { itemsOf } from "../../../content/metadata/text-of.js";
import { isList, isMapping, type Mapping } from "../../../content/metadata/values.js";
import type { Problem } from "../../../content/problem.js";
import { below, joinPath, parentOf } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { parseSettings } from "../../kit/data-files.js";
import { treeMatcher } from "../../kit/globs.js";
import { listAt, mappingAt, merged, textAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";

/** GitHub Pages builds a repository's top or its `docs` folder. */
export const configFiles = ["_config.yml", "_config.yaml", "_config.toml", "docs/_config.yml"];

export interface JekyllConfig {
  readonly folder: Folder;
  readonly file: string;
  readonly values: Mapping;
  readonly problems: readonly Problem[];
  /** The folder that Jekyll reads, from the blog's top. */
  readonly source: string;
  /** Below `source`. */
  readonly collectionsDir: string;
  /** Each collection's settings, by its label. */
  readonly collections: ReadonlyMap<string, Mapping>;
  readonly isKramdown: boolean;
  /** In safe mode, which GitHub Pages uses, Jekyll follows no link that leaves `source`. */
  readonly isSafe: boolean;
  readonly plugins: ReadonlySet<string>;
  /** The path of the Gemfile, there or not. */
  readonly gemfile: string;
  readonly pluginsFolder: string;
  /** Those that a post or page in markdown may have, with their dots. */
  readonly markdownExtensions: readonly string[];
  readonly dataFolder: string;
  /** The texts of the data files in which themes keep their menu, links and settings. */
  readonly themeData: ReadonlyMap<string, string | undefined>;
  /** What `defaults` gives a file. */
  defaultsOf(path: string, type: string | undefined): Mapping;
}

const githubPlugins = ["jekyll-optional-front-matter", "jekyll-readme-index", "jekyll-paginate"];

/** A folder that a setting names, which cannot lie above the one that it starts from. */
export const folderAt = (values: Mapping, key: string, usual = ""): string => fromTop(textAt(values, key) ?? usual);

export function readJekyllConfig(folder: Folder): JekyllConfig {
  const file = configFiles.find((file) => folder.has(file)) ?? "_config.yml";
  const { value: values, problems } = parseSettings(file, folder.readConfig(file));
  const top = parentOf(file);
  const source = joinPath(top, folderAt(values, "source"));
  const gemfile = joinPath(top, "Gemfile");
  const gemText = folder.readConfig(gemfile);
  const gems = [...(gemText ?? "").matchAll(/^[ \t]*gem[ (]+["']([\w-]+)/gm)].map(([, name = ""]) => name);
  const isGithubPages = (gemText === undefined || gems.includes("github-pages")) && !folder.has(".nojekyll");
  const collections = isList(values.collections)
    ? itemsOf(values.collections).map((label) => [label, {}] as const)
    : Object.entries(mappingAt(values, "collections"));
  const collectionsDir = folderAt(values, "collections_dir");
  const dataFolder = joinPath(source, folderAt(values, "data_dir", "_data"));
  const themeFiles = ["navigation", "settings", "contact", "social", "socials"].map((name) =>
    joinPath(dataFolder, `${name}.yml`),
  );
  return {
    folder,
    file,
    values,
    problems,
    source,
    collectionsDir,
    collections: new Map(collections.map(([label, settings]) => [label, isMapping(settings) ? settings : {}])),
    isKramdown: !/commonmark|gfm/i.test(textAt(values, "markdown") ?? ""),
    isSafe: isGithubPages || values.safe === true,
    plugins: new Set([
      ...itemsOf(values.plugins),
      ...itemsOf(values.gems),
      ...gems,
      ...(isGithubPages ? githubPlugins : []),
    ]),
    gemfile,
    pluginsFolder: joinPath(source, folderAt(values, "plugins_dir", "_plugins")),
    markdownExtensions: itemsOf(values.markdown_ext ?? "markdown,mkdown,mkdn,mkd,md", /,/).map(
      (extension) => `.${extension.toLowerCase()}`,
    ),
    dataFolder,
    themeData: new Map(themeFiles.map((one) => [one, folder.readConfig(one)])),
    defaultsOf: defaultsFinder(values, collectionsDir),
  };
}

/** A longer path wins, then a scope with a type, then the later one. */
function defaultsFinder(values: Mapping, collectionsDir: string): JekyllConfig["defaultsOf"] {
  const sets = listAt(values, "defaults")
    .filter(isMapping)
    .map((set) => {
      const written = (textAt(set, "scope.path") ?? "").replace(/^\//, "");
      const path = below(collectionsDir, written) ?? written;
      // A scope's path covers every file whose path starts with it, even if it holds a glob.
      return {
        length: written.length,
        type: textAt(set, "scope.type")?.replace(/^(page|post|draft)$/, "$1s"),
        covers: path.includes("*")
          ? treeMatcher([path.replace(/\*?\/?$/, "*")])
          : (file: string) => file.startsWith(path),
        values: mappingAt(set, "values"),
      };
    })
    .sort((a, b) => a.length - b.length || Number(a.type !== undefined) - Number(b.type !== undefined));
  return (path, type) =>
    sets
      .filter((set) => (set.type === undefined || set.type === type) && set.covers(path))
      .reduce<Mapping>((all, { values }) => merged(all, values), {});
}
