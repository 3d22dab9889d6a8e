import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { type Problem, warningAt } from "../../../content/problem.js";
import { joinPath, parentOf } from "../../../files/file-paths.js";
import type { Folder, Probe } from "../../engine.js";
import { parseData } from "../../kit/data-files.js";
import { treeMatcher } from "../../kit/globs.js";
import { readConfigScript, type Script } from "../../kit/javascript/literals.js";
import { mappingAt, merged, textAt } from "../../kit/mappings.js";
import { tidyPath } from "../../kit/paths.js";
import type { TemplateLanguage } from "../../syntax/liquid/scan.js";
import { namedCopies } from "./copied-files.js";
import { type EleventyModules, moduleOf, readModules } from "./modules.js";
import { readSetup, type Setup } from "./setup.js";

const configFiles = [
  ".eleventy.js",
  ".eleventy.cjs",
  ...["js", "mjs", "cjs", "ts"].map((end) => `eleventy.config.${end}`),
];

const unknownFormats =
  "only running the config could tell its template formats, so md, njk, html and liquid are all published; write them as a plain list";

export const configFileIn = (folder: Probe): string | undefined => configFiles.find((file) => folder.has(file));

export interface EleventyConfig {
  readonly file: string;
  readonly script: Script;
  readonly problems: readonly Problem[];
  /** These folders are from the blog's top. */
  readonly input: string;
  readonly includes: string;
  readonly layoutFolders: readonly string[];
  readonly data: string;
  readonly pathPrefix: string;
  /** Extensions without their dots. Files of a kind that is no template are copied. */
  readonly formats: readonly string[];
  /** Undefined where template syntax is turned off. */
  readonly markdownLanguage: TemplateLanguage | undefined;
  readonly htmlLanguage: TemplateLanguage | undefined;
  /** Whether indented lines are code. Since Eleventy 2 they are not, unless the config turns that on again. */
  readonly hasIndentedCode: boolean;
  /** The config and the site's own scripts that it imports, such as plugins. */
  readonly setup: Setup;
  readonly modules: EleventyModules;
  /** The time, in milliseconds, at which reading the config began. Any time that a script asks for is no earlier. */
  readonly readAt: number;
  /** What may stand between a template's name and the extension of its data file. The last wins. */
  readonly dataSuffixes: readonly string[];
  /** Whether Eleventy makes no page of a file in `input`. */
  isIgnored(file: string): boolean;
}

/** The template language that a list of Eleventy's template engines, such as `njk,md`, stands for. */
export function languageOf(engines: Value | undefined): TemplateLanguage | undefined {
  const names = itemsOf(engines ?? "liquid", /,/);
  if (names.includes("njk")) return "nunjucks";
  return names.includes("liquid") ? "liquid" : undefined;
}

export function readEleventyConfig(folder: Folder): EleventyConfig {
  const { value: manifest, problems } = parseData("package.json", folder.readConfig("package.json") ?? "");
  const scripts = mappingAt(manifest, "scripts");
  const version = textAt(manifest, "devDependencies.@11ty/eleventy", "dependencies.@11ty/eleventy") ?? "";
  const flag = (name: string): string | undefined =>
    new RegExp(`eleventy\\b[^&|;\\n]*--${name}[= ]["']?([^\\s"']+)`).exec(Object.values(scripts).join("\n"))?.[1];
  const file = tidyPath(flag("config") ?? configFileIn(folder) ?? "eleventy.config.js");
  const script = readConfigScript(file, folder.readConfig(file));
  const values: Mapping = merged(mappingAt(script.constants, "config"), script.exported);
  const called = (name: string): Value | undefined => script.callsOf(name).at(-1)?.[0];
  const dir = (key: string, setter: string): string | undefined =>
    flag(key) ?? textAt(values, `dir.${key}`) ?? (textOf(called(setter)) || undefined);

  const stated = dir("input", "setInputDirectory");
  // If only running the config could name the input folder, a usual one is guessed, since the blog's top would publish
  // too much.
  const isComputed = mappingAt(values, "dir").input === null || values.dir === null;
  const usual = ["src", "content", "site"].find(
    (name) => folder.has(`${name}/_includes`) || (isComputed && folder.has(name)),
  );
  const input = tidyPath(stated ?? (folder.has("_includes") ? "" : (usual ?? "")));
  const includes = tidyPath(input, dir("includes", "setIncludesDirectory") ?? "_includes");
  const layouts = tidyPath(input, dir("layouts", "setLayoutsDirectory") ?? "_includes");
  const data = tidyPath(input, dir("data", "setDataDirectory") ?? "_data");
  const output = tidyPath(dir("output", "setOutputDirectory") ?? "_site");

  // A script that is read counts as config and is never served, so one that the site publishes stays unread.
  const copies = [...namedCopies(readSetup(moduleOf(file, script), folder), input, folder)];
  const readAt = Date.now();
  const modules = readModules(folder, new Set(copies.map(([, copy]) => copy)));
  const setup = readSetup(modules.moduleAt(file), folder);
  // Eleventy goes by .gitignore even for a file that git tracks.
  const ignoreFiles = [".eleventyignore", joinPath(input, ".eleventyignore")].concat(
    setup.lastGivenTo("setUseGitIgnore") === false ? [] : ".gitignore",
  );
  const listed = [...new Set(ignoreFiles)].flatMap((list) =>
    (folder.readConfig(list) ?? "")
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => /^[^#!]/.test(line))
      .map((line) => tidyPath(parentOf(list), line)),
  );
  const suffixes = [setup.lastGivenTo("setDataFileSuffixes"), values.dataFileSuffixes, values.jsDataFileSuffix]
    .flat()
    .filter((suffix) => typeof suffix === "string");
  const namesCode = (method: string): boolean => script.callsOf(method).flat(2).includes("code");
  const given = setup.lastGivenTo("setTemplateFormats");
  const setFormats = given && ([given].flat().every((one) => typeof one === "string") ? String(given) : null);
  const statedFormats = [flag("formats"), setFormats, values.templateFormats];
  const formats = statedFormats.find(Boolean) ?? "md,njk,html,liquid";
  const formatDoubts =
    statedFormats.find((one) => one !== undefined) === null ? [{ file, ...warningAt(1, unknownFormats) }] : [];
  return {
    file,
    script,
    problems: [...problems, ...setup.problems, ...formatDoubts],
    setup,
    modules,
    readAt,
    input,
    includes,
    layoutFolders: [layouts, includes],
    data,
    dataSuffixes: [...new Set([...suffixes, ".11tydata", ""])].reverse(),
    pathPrefix: tidyPath(flag("pathprefix") ?? textAt(values, "pathPrefix") ?? ""),
    formats: [formats, ...script.callsOf("addTemplateFormats").flat()].flatMap((list) =>
      isMapping(list) ? [] : itemsOf(list, /,/),
    ),
    markdownLanguage: languageOf(values.markdownTemplateEngine ?? called("setMarkdownTemplateEngine")),
    htmlLanguage: languageOf(values.htmlTemplateEngine ?? called("setHtmlTemplateEngine")),
    hasIndentedCode: namesCode("enable") || (/^[~^]?[01]\./.test(version) && !namesCode("disable")),
    isIgnored: treeMatcher([
      ...[includes, layouts, data, output].filter((one) => one !== input),
      ...listed,
      ...setup.ignores,
    ]),
  };
}
