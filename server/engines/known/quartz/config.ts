// Quartz 4 keeps its config in TypeScript, and Quartz 5 in YAML.

import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, lineAt, type Problem } from "../../../content/problem.js";
import type { Folder } from "../../engine.js";
import { parseSettings } from "../../kit/data-files.js";
import { readConfigScript } from "../../kit/javascript/literals.js";
import { flagAt, listAt, mappingAt, textAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import { mounted } from "../../kit/published-files.js";
import { readUnrunCode, type SignOfHiding } from "../../kit/unrun-code.js";

export const configFiles = [
  "quartz.config.yaml",
  "quartz.config.ts",
  "quartz.plugins.json",
  "quartz.config.default.yaml",
];

export interface QuartzConfig {
  readonly file: string;
  readonly configuration: Mapping;
  readonly isVersion5: boolean;
  /** Before 4.5, an alias was a path from its note's folder. */
  readonly hasRelativeAliases: boolean;
  readonly ignorePatterns: readonly string[];
  /** Whether only notes with `publish: true` are published. */
  readonly isExplicit: boolean;
  /** The options of a plugin, by its name in Quartz 4. Undefined if it is not in use. */
  plugin(name: string): Mapping | undefined;
  readonly problems: readonly Problem[];
}

interface Parsed extends Pick<QuartzConfig, "configuration" | "plugin" | "problems"> {
  /** The signs that a filter may hide notes in a way that only running it could tell. */
  readonly signs: readonly SignOfHiding[];
}

const patternsAreCode =
  'ignorePatterns is not a plain list, so nobody can tell what is private; write it out, like ["private", "templates"]';
const onlyMarkedNotes =
  "a filter here is code, which donabe does not run, so only notes with publish: true are published; to publish the others too, set articleDir: content";
const unknownDelimiters = "donabe finds no front matter between these, so nobody can tell what is a draft; use ---";

/** `isFolderPublic` says that the writer has named the folder to publish, whatever an unknown filter would do. */
export function readQuartzConfig(folder: Folder, isFolderPublic: boolean): QuartzConfig {
  const file = configFiles.find((one) => folder.has(one)) ?? "quartz.config.yaml";
  const text = folder.readConfig(file) ?? "";
  const isVersion5 = !file.endsWith(".ts");
  const { configuration, plugin, signs, ...parsed } = (isVersion5 ? fromYaml : fromScript)(file, text, folder);
  const problems = [...parsed.problems];
  const lineOf = (key: string): number => lineAt(text, text.indexOf(key));

  const patterns = configuration.ignorePatterns ?? (isVersion5 ? ["private", "templates"] : null);
  const isPlain = isList(patterns) && patterns.every((one) => typeof one === "string");
  if (!isPlain && problems.length === 0) problems.push({ file, ...errorAt(lineOf("ignorePatterns"), patternsAreCode) });
  const [doubt] = isFolderPublic ? [] : readUnrunCode(folder, signs).warnings;
  if (doubt) problems.push({ ...doubt, message: onlyMarkedNotes });
  const [opening = "---"] = itemsOf((plugin("FrontMatter") ?? plugin("NoteProperties"))?.delimiters);
  if (!/^(---|\+\+\+)$/.test(opening)) problems.push({ file, ...errorAt(lineOf("delimiters"), unknownDelimiters) });
  const manifest = parseSettings("package.json", folder.readConfig("package.json"));
  problems.push(...manifest.problems);
  const version = textAt(manifest.value, "version");
  return {
    file,
    configuration,
    isVersion5,
    hasRelativeAliases: /^4\.[0-4]\./.test(version ?? ""),
    ignorePatterns: isPlain ? patterns : ["**"],
    isExplicit: doubt !== undefined || plugin("ExplicitPublish") !== undefined,
    plugin,
    problems,
  };
}

/** Quartz's source lies in the blog, and its two filters are often changed to look at more than their own key. */
const filterFiles = { RemoveDrafts: "draft.ts", ExplicitPublish: "explicit.ts" };
const readsMore = /frontmatter[?!]?(\.(?!draft\b|publish\b)|\[)|\.(slug|filePath|relativePath)\b/;
const transformerThatHides = /\w*(privat|secret|hid(e|den)|strip|redact|crypt|password|protect)\w*(?=\()/i;
const pluginThatHides = /filter|publish|draft|privat|secret|hid(e|den)|crypt|password/i;
const filterCode = /shouldPublish|\bfilters\b|ignorePatterns|ExplicitPublish|passwordField/;

function fromScript(file: string, text: string, folder: Folder): Parsed {
  const { exported, callsOf, problems } = readConfigScript(file, text);
  const filters = mappingAt(exported, "plugins").filters;
  const known = Object.entries(filterFiles).flatMap(([name, source]) => callsOf(name).map(() => source));
  const isUnknown = exported.plugins === null || filters === null || (isList(filters) && filters.length > known.length);
  return {
    configuration: mappingAt(exported, "configuration"),
    plugin: (name) => callsOf(name).map(([options]) => (isMapping(options) ? options : {}))[0],
    signs: isUnknown ? [[file, /filters|$/]] : known.map((source) => [`quartz/plugins/filters/${source}`, readsMore]),
    problems: [...problems, ...readUnrunCode(folder, [[file, transformerThatHides]]).warnings],
  };
}

/** A plugin's source is a text, or a mapping with its repository and its folder there. */
const sourceOf = (plugin: Value): string =>
  itemsOf(Object.values(mappingAt(plugin, "source"))).join("/") || (textAt(plugin, "source") ?? textOf(plugin));

function fromYaml(file: string, text: string, folder: Folder): Parsed {
  const { value, problems } = parseSettings(file, text);
  const plugins = listAt(value, "plugins").filter((one) => flagAt(one, "enabled") !== false);
  const sources = plugins.map(sourceOf).filter((source) => !source.includes("quartz-community/"));
  const local = sources.filter((one) => one.startsWith(".")).flatMap((one) => [...mounted(folder.files, fromTop(one))]);
  const scripts = ["quartz.ts", ...local.map(([, one]) => one).filter((one) => /\.[jt]s$/.test(one))];
  // The repository need not hold a plugin's code, or a config that this one extends.
  const isUnknown = "extends" in value || sources.some((source) => pluginThatHides.test(source));
  return {
    configuration: mappingAt(value, "configuration"),
    plugin(name) {
      const found = plugins.find((one) => sourceOf(one).replaceAll("-", "").includes(name.toLowerCase()));
      return found === undefined ? undefined : mappingAt(found, "options");
    },
    signs: isUnknown ? [[file, /extends|plugins/]] : scripts.map((one) => [one, filterCode]),
    problems,
  };
}
