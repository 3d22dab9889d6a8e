// Quartz 4 keeps its config in TypeScript, and Quartz 5 in YAML.
import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, lineAt, type Problem, warningAt } from "../../../content/problem.js";
import type { Probe } from "../../engine.js";
import { parseSettings } from "../../kit/data-files.js";
import { readConfigScript } from "../../kit/javascript-literals.js";
import { flagAt, listAt, mappingAt, textAt } from "../../kit/mappings.js";

export const configFiles = ["quartz.config.yaml", "quartz.config.ts", "quartz.config.default.yaml"];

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
  readonly hasUnknownFilter: boolean;
}

/** `isFolderPublic` says that the writer has named the folder to publish, whatever an unknown filter would do. */
export function readQuartzConfig(folder: Probe, isFolderPublic: boolean): QuartzConfig {
  const file = configFiles.find((one) => folder.has(one)) ?? "quartz.config.yaml";
  const text = folder.readConfig(file) ?? "";
  const isVersion5 = file.endsWith(".yaml");
  const { configuration, plugin, hasUnknownFilter, ...parsed } = (isVersion5 ? fromYaml : fromScript)(file, text);
  const problems = [...parsed.problems];
  const lineOf = (key: string): number => lineAt(text, text.indexOf(key));

  const patterns = configuration.ignorePatterns ?? (isVersion5 ? ["private", "templates"] : null);
  const isPlain = isList(patterns) && patterns.every((one) => typeof one === "string");
  if (!isPlain && problems.length === 0) {
    const message =
      'ignorePatterns is not a plain list, so nobody can tell what is private; write it out, like ["private", "templates"]';
    problems.push({ file, ...errorAt(lineOf("ignorePatterns"), message) });
  }
  const isInDoubt = hasUnknownFilter && !isFolderPublic;
  if (isInDoubt) {
    const message =
      "a filter here is code, which donabe does not run, so only notes with publish: true are published; to publish the others too, set articleDir: content";
    problems.push({ file, ...warningAt(lineOf("filters"), message) });
  }
  const manifest = parseSettings("package.json", folder.readConfig("package.json"));
  problems.push(...manifest.problems);
  const version = textAt(manifest.value, "version");
  return {
    file,
    configuration,
    isVersion5,
    hasRelativeAliases: /^4\.[0-4]\./.test(version ?? ""),
    ignorePatterns: isPlain ? patterns : ["**"],
    isExplicit: isInDoubt || plugin("ExplicitPublish") !== undefined,
    plugin,
    problems,
  };
}

function fromScript(file: string, text: string): Parsed {
  const { exported, callsOf, problems } = readConfigScript(file, text);
  const filters = mappingAt(exported, "plugins").filters;
  const known = callsOf("RemoveDrafts").length + callsOf("ExplicitPublish").length;
  return {
    configuration: mappingAt(exported, "configuration"),
    plugin: (name) => callsOf(name).map(([options]) => (isMapping(options) ? options : {}))[0],
    hasUnknownFilter: exported.plugins === null || filters === null || (isList(filters) && filters.length > known),
    problems,
  };
}

function fromYaml(file: string, text: string): Parsed {
  const { value, problems } = parseSettings(file, text);
  const plugins = listAt(value, "plugins").filter((one) => flagAt(one, "enabled") !== false);
  const sourceOf = (one: Value): string => JSON.stringify(isMapping(one) ? (one.source ?? "") : one);
  return {
    configuration: mappingAt(value, "configuration"),
    plugin(name) {
      const found = plugins.find((one) => sourceOf(one).replaceAll("-", "").includes(name.toLowerCase()));
      return found === undefined ? undefined : mappingAt(found, "options");
    },
    hasUnknownFilter: false,
    problems,
  };
}
