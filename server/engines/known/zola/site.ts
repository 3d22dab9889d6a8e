// What Zola's config says, and what each file in `content` is by its place alone.
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import type { Problem } from "../../../content/problem.js";
import { below, foldersUpFrom, joinPath, lastPartOf, parentOf } from "../../../files/file-paths.js";
import type { Folder, Probe } from "../../engine.js";
import { parseSettings } from "../../kit/data-files.js";
import { globMatcher } from "../../kit/globs.js";
import { mappingAt, textAt, valueAt } from "../../kit/mappings.js";

export function findConfig(folder: Probe): string | undefined {
  if (folder.has("zola.toml")) return "zola.toml";
  const text = folder.has("config.toml") ? folder.readConfig("config.toml") : undefined;
  // Zola requires base_url, and Hugo spells it baseURL. Either may turn up in a table of the other's.
  const [top = ""] = text?.split(/^[ \t]*\[/m) ?? [];
  return /^[ \t]*"?base_url"?[ \t]*=/m.test(top) ? "config.toml" : undefined;
}

export interface ZolaFile {
  readonly file: string;
  /** Below `content`, without extension, language or `/index`. The home page's is "". */
  readonly path: string;
  /** `index.md` is a page with the files beside it, and `_index.md` a section. */
  readonly form: "single" | "colocated" | "section";
  readonly language: string;
}

export interface ZolaSite {
  readonly folder: Folder;
  readonly config: Mapping;
  readonly configFile: string;
  readonly problems: readonly Problem[];
  /** The default one first. */
  readonly languages: readonly [string, ...string[]];
  /** The site's folder, then its theme's. */
  readonly roots: readonly string[];
  /** The folder of posts, if donabe's own config names one. */
  readonly articleDir: string | undefined;
  readonly pages: readonly ZolaFile[];
  /** The file need not exist. Undefined if Zola makes no page of it. */
  pageAt(file: string): ZolaFile | undefined;
  isIgnored(file: string): boolean;
  /** The path of a section's `_index.md`, there or not. */
  sectionFile(path: string, language: string): string;
  /** The site's settings for the default language, and those under `[languages]` for another. */
  settingsIn(language: string): Mapping;
  /** `/fr`, or "" for the default language. */
  prefixOf(language: string): string;
}

/** In Zola's patterns `*` crosses folders. They are tried on every form of a path that their author may have meant. */
function ignoreMatcher(top: string, patterns: readonly string[]): (file: string) => boolean {
  const matches = globMatcher(patterns, { bash: true });
  return (file) =>
    patterns.length > 0 &&
    below(top, file) !== undefined &&
    foldersUpFrom(file).some((path) =>
      [`site/${path}`, path, below(top, path), lastPartOf(path)].some((one) => one && matches(one)),
    );
}

export function readSite(folder: Folder, articleDir: string | undefined): ZolaSite {
  const configFile = findConfig(folder) ?? "config.toml";
  const { value: config, problems } = parseSettings(configFile, folder.readConfig(configFile));
  const first = textAt(config, "default_language") ?? "en";
  const declared = mappingAt(config, "languages");
  const languages = [first, ...Object.keys(declared).filter((key) => key !== first)] as const;
  const ignored = ["content", "static"].map((top) => ignoreMatcher(top, itemsOf(valueAt(config, `ignored_${top}`))));
  const isIgnored = (file: string): boolean => ignored.some((matches) => matches(file));
  const theme = textAt(config, "theme");

  function pageAt(file: string): ZolaFile | undefined {
    const rest = file.endsWith(".md") && !isIgnored(file) ? below("content", file) : undefined;
    if (rest === undefined) return undefined;
    const [directory, fullName] = [parentOf(rest), lastPartOf(rest).slice(0, -3)];
    const named = languages.slice(1).find((language) => fullName.endsWith(`.${language}`));
    const name = named ? fullName.slice(0, -named.length - 1) : fullName;
    if (name.startsWith("_index.")) return undefined;
    const form = name === "_index" ? "section" : name === "index" && directory ? "colocated" : "single";
    return { file, path: form === "single" ? joinPath(directory, name) : directory, form, language: named ?? first };
  }

  return {
    folder,
    config,
    configFile,
    problems,
    languages,
    roots: theme ? ["", `themes/${theme}`] : [""],
    articleDir,
    pages: folder.files.flatMap((file) => pageAt(file) ?? []),
    pageAt,
    isIgnored,
    sectionFile: (path, language) =>
      joinPath("content", path, language === first ? "_index.md" : `_index.${language}.md`),
    settingsIn: (language) => ({ ...(language === first && config), ...mappingAt(declared, language) }),
    prefixOf: (language) => (language === first ? "" : `/${language}`),
  };
}
