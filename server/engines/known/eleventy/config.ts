import { posix } from "node:path";
import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import type { Problem } from "../../../content/problem.js";
import { asFolder, joinPath } from "../../../files/file-paths.js";
import type { Folder, Probe } from "../../engine.js";
import { parseData } from "../../kit/data-files.js";
import { treeMatcher } from "../../kit/globs.js";
import { readConfigScript, type Script } from "../../kit/javascript-literals.js";
import { mappingAt, merged, textAt } from "../../kit/mappings.js";
import type { Language } from "../../syntax/liquid/scan.js";

const configFiles = [
  ".eleventy.js",
  ".eleventy.cjs",
  ...["js", "mjs", "cjs", "ts"].map((end) => `eleventy.config.${end}`),
];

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
  readonly markdownLanguage: Language | undefined;
  readonly htmlLanguage: Language | undefined;
  /** Eleventy 2 turned it off, unless the config turns it on again. */
  readonly hasIndentedCode: boolean;
  /** Whether Eleventy makes no page of a file in `input`. */
  isIgnored(file: string): boolean;
}

/** A path as a config writes it, from the blog's top. */
export const tidyPath = (...parts: string[]): string => asFolder(posix.join(".", ...parts).replace(/(.)\/$/, "$1"));

/** From the names of template engines, such as `njk,md`. */
export function languageOf(engines: Value | undefined): Language | undefined {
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
  // Where only running the config could name the folder, the top would publish too much.
  const isComputed = mappingAt(values, "dir").input === null || values.dir === null;
  const usual = ["src", "content", "site"].find(
    (name) => folder.has(`${name}/_includes`) || (isComputed && folder.has(name)),
  );
  const input = tidyPath(stated ?? (folder.has("_includes") ? "" : (usual ?? "")));
  const includes = tidyPath(input, dir("includes", "setIncludesDirectory") ?? "_includes");
  const layouts = tidyPath(input, dir("layouts", "setLayoutsDirectory") ?? "_includes");
  const data = tidyPath(input, dir("data", "setDataDirectory") ?? "_data");
  const output = tidyPath(dir("output", "setOutputDirectory") ?? "_site");

  const listed = [...new Set(["", input])].flatMap((top) =>
    (folder.readConfig(joinPath(top, ".eleventyignore")) ?? "")
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => /^[^#!]/.test(line))
      .map((line) => tidyPath(top, line)),
  );
  // `ignores.add(…)`
  const added = script.callsOf("add").map(([pattern]) => tidyPath(textOf(pattern)));
  const namesCode = (method: string): boolean => script.callsOf(method).flat(2).includes("code");
  const formats = called("setTemplateFormats") ?? values.templateFormats ?? "md,njk,html,liquid";
  return {
    file,
    script,
    problems: [...problems, ...script.problems],
    input,
    includes,
    layoutFolders: [layouts, includes],
    data,
    pathPrefix: tidyPath(flag("pathprefix") ?? textAt(values, "pathPrefix") ?? ""),
    formats: [formats, ...script.callsOf("addTemplateFormats").flat()].flatMap((list) =>
      isMapping(list) ? [] : itemsOf(list, /,/),
    ),
    markdownLanguage: languageOf(values.markdownTemplateEngine ?? called("setMarkdownTemplateEngine")),
    htmlLanguage: languageOf(values.htmlTemplateEngine ?? called("setHtmlTemplateEngine")),
    hasIndentedCode: namesCode("enable") || (/^[~^]?[01]\./.test(version) && !namesCode("disable")),
    isIgnored: treeMatcher([...[includes, layouts, data, output].filter((one) => one !== input), ...listed, ...added]),
  };
}
