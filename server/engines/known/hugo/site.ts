import type { Config } from "../../../content/config.js";
import type { Folder } from "../../engine.js";
import { chosenPostsFolder } from "../../kit/paths.js";
import { type HugoConfig, readHugoConfig } from "./config.js";
import { type ContentTree, readContentTree } from "./content-tree.js";
import { type HugoLanguage, type Languages, readLanguages } from "./languages.js";
import { assetMounts, contentMounts, filesBehindLinks, type Mount, mountedFiles, staticMounts } from "./mounts.js";
import { type MainSections, readMainSections } from "./sections.js";

/** What the config and the folder's layout say, before any one page is looked at. */
export interface HugoSite {
  readonly folder: Folder;
  readonly config: HugoConfig;
  readonly languages: Languages;
  /** Those of them that are not disabled. */
  readonly liveLanguages: readonly HugoLanguage[];
  readonly mounts: readonly Mount[];
  readonly tree: ContentTree;
  readonly mainSections: MainSections;
  /** Files by their paths in `static` and in `assets`. */
  readonly staticFiles: ReadonlyMap<string, string>;
  readonly assets: ReadonlyMap<string, string>;
}

export function readSite(folder: Folder, own: Partial<Config>): HugoSite {
  const config = readHugoConfig(folder);
  const languages = readLanguages(config.values);
  const articleDir = chosenPostsFolder(own);
  const [mounts, statics] = [contentMounts(languages, articleDir), staticMounts(config.values, languages)];
  const linked = new Set(filesBehindLinks(folder, [...mounts, ...statics]));
  const unlinked = folder.files.filter((file) => !linked.has(file));
  const tree = readContentTree(folder, config, languages, mounts, linked);
  return {
    folder,
    config,
    languages,
    liveLanguages: languages.filter(({ isDisabled }) => !isDisabled),
    mounts,
    tree,
    mainSections: readMainSections(folder, tree, languages[0].config, articleDir),
    staticFiles: mountedFiles(statics, unlinked),
    assets: mountedFiles(assetMounts(config.values, languages), folder.files),
  };
}
