// Eleventy's data cascade. From the weakest: global data, layouts, the data files of a template's folders, and its own.

import { memoByText } from "../../../base/memo.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { type Problem, warningAt } from "../../../content/problem.js";
import {
  below,
  foldersUpFrom,
  isWithin,
  joinPath,
  lastPartOf,
  parentOf,
  withoutExtension,
} from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { parseData, parseSettings } from "../../kit/data-files.js";
import { evaluate } from "../../kit/javascript/evaluate.js";
import { defaultExportOf } from "../../kit/javascript/modules.js";
import { nameOf, nodesIn } from "../../kit/javascript/syntax-tree.js";
import type { ScriptObject, ScriptValue } from "../../kit/javascript/values.js";
import {
  callValue,
  choicesOf,
  either,
  isObject,
  isUnknown,
  memberOf,
  Unknown,
  unknown,
} from "../../kit/javascript/values.js";
import { merged, textAt } from "../../kit/mappings.js";
import { tidyPath } from "../../kit/paths.js";
import type { EleventyConfig } from "./config.js";
import type { EleventyModule } from "./modules.js";
import { withDraftRead, withScriptFrontMatter } from "./script-data.js";
import { textsIn } from "./setup.js";

/** The data that one file gives a template, with its functions. */
export interface Layer {
  readonly file: string;
  readonly data: ScriptObject;
  /** Those of its plain values that count as the template's own metadata. */
  readonly values?: Mapping;
}

export interface Cascade {
  /** The layers of data that apply to a template, from the weakest to the strongest. */
  layersFor(file: string, layout: string | undefined): Layer[];
  readonly problems: readonly Problem[];
}

const isScript = (file: string): boolean => /\.[cm]?js$/.test(file);
const isPlainData = (file: string): boolean => /\.(json|ya?ml|toml)$/.test(file);
/** The global data that Eleventy itself acts on. No other is read, since a file that is read here is never served. */
const ownKeys = /^(permalink|layout|eleventyComputed|eleventyExcludeFromCollections)$/;
const mayHideAll: ScriptObject = { permalink: new Unknown([], [false, undefined]) };
const unknownData =
  "only running this file could tell its data, so a template that it hides may be published; add draft: true to any such";

/** Eleventy calls a function that stands for a whole piece of data. Of several objects that it may give, all count. */
const dataGivenBy = (value: ScriptValue): ScriptValue =>
  choicesOf(typeof value === "function" ? callValue(value, unknown) : value).reduce((one, other) =>
    either(unknown, one, other),
  );

/** Reads the data files of `templates` at once, so that their faults are known. */
export function readCascade(config: EleventyConfig, folder: Folder, templates: readonly string[]): Cascade {
  const { setup, modules } = config;
  const problems: Problem[] = [];
  const added = setup.callsOf("addDataExtension").flatMap(({ given }) => textsIn(given[0]));
  const extensions = [...new Set(["yml", "yaml", ...added, "json", "mjs", "cjs", "js"])];
  const endings = config.dataSuffixes
    .flatMap((suffix) => extensions.map((end) => `${suffix}.${end}`))
    .filter((end) => !/^\.[cm]?js$/.test(end));

  function read(file: string): Layer {
    if (isScript(file)) {
      const module = modules.moduleAt(file);
      const data = dataGivenBy(defaultExportOf(module.exports));
      const isWhole = isObject(data) && (Object.hasOwn(data, "permalink") || !isUnknown(memberOf(data, "permalink")));
      if (!isWhole) problems.push({ file, ...warningAt(1, unknownData) });
      const values = withDraftRead(module.script.exported);
      return { file, values, data: isObject(data) ? data : { ...values, ...rulesIn(module) } };
    }
    if (!isPlainData(file)) return { file, data: mayHideAll };
    const data = parseSettings(file, folder.readConfig(file));
    problems.push(...data.problems);
    return { file, values: withDraftRead(data.value), data: data.value };
  }
  const dataAt = memoByText((stem) =>
    endings
      .map((end) => stem + end)
      .filter((file) => folder.isListed(file))
      .map(read),
  );
  const baseName = setup.lastGivenTo("setDataFileBaseName");
  function stemsOf(file: string): string[] {
    const folders = [...foldersUpFrom(parentOf(file)), ""].filter((one) => isWithin(config.input, one));
    const stems = folders
      .reverse()
      .map((one) => joinPath(one, (typeof baseName === "string" && baseName) || lastPartOf(one)));
    return [...new Set([...stems, withoutExtension(file)])];
  }
  for (const file of templates) for (const stem of stemsOf(file)) dataAt(stem);

  function globalIn(file: string, key: string | undefined): ScriptValue {
    if (isScript(file)) return dataGivenBy(defaultExportOf(modules.moduleAt(file).exports));
    if (!isPlainData(file)) return key === "permalink" ? mayHideAll.permalink : unknown;
    const data = parseData(file, folder.readConfig(file) ?? "");
    problems.push(...data.problems);
    return data.value;
  }
  const globalFiles = folder.files
    .filter((file) => isWithin(config.data, file) && extensions.some((end) => file.endsWith(`.${end}`)))
    .map((file) => ({ file, keys: withoutExtension(below(config.data, file) ?? "").split("/") }));
  const otherKeys = globalFiles.map(({ keys: [key = ""] }) => key).filter((key) => !ownKeys.test(key));
  const globals: Layer[] = [
    { file: config.data, data: Object.fromEntries(otherKeys.map((key) => [key, unknown])) },
    ...globalFiles.flatMap(({ file, keys }) =>
      ownKeys.test(keys[0] ?? "") ? [layerAt(file, keys, globalIn(file, keys[0]))] : [],
    ),
    ...setup
      .callsOf("addGlobalData")
      .flatMap(({ file, given: [key, value] }) =>
        typeof key === "string" ? layerAt(file, key.split("."), dataGivenBy(value)) : [],
      ),
  ];
  const globalLayout = globals.map(({ data }) => data.layout).findLast((name) => typeof name === "string");

  const aliases = new Map(setup.callsOf("addLayoutAlias").map(({ given: [from, to] }) => [from, to]));
  const layoutNamed = memoByText((name): Layer | undefined => {
    const stem = [aliases.get(name), name].find((one) => typeof one === "string");
    const file = config.layoutFolders
      .flatMap((top) => layoutEndings.map((end) => tidyPath(top, stem + end)))
      .find((file) => folder.isListed(file));
    if (!file) return undefined;
    const written = isScript(file) ? undefined : folder.document(file);
    const own = written && withScriptFrontMatter(file, written);
    const data = isScript(file) ? dataGivenBy(templateDataOf(modules.moduleAt(file))) : own?.data;
    const tags = own?.document.meta.tags;
    return isObject(data) ? { file, data, values: tags ? { tags } : {} } : undefined;
  });
  return {
    problems,
    layersFor(file, layout) {
      const local = stemsOf(file).flatMap(dataAt);
      // A set has each name once, so layouts that name each other come to an end.
      const names = new Set<ScriptValue>([layout ?? textAt(valuesOf(local), "layout") ?? globalLayout]);
      const layouts: Layer[] = [];
      for (const name of names) {
        const layer = typeof name === "string" && name !== "" && layoutNamed(name);
        if (!layer) break;
        layouts.unshift(layer);
        names.add(layer.data.layout);
      }
      return [...globals, ...layouts, ...local];
    },
  };
}

export const valuesOf = (layers: readonly Layer[]): Mapping => {
  const tags = layers.flatMap(({ values }) => itemsOf(values?.tags));
  return { ...layers.map(({ values = {} }) => values).reduce(merged, {}), ...(tags.length > 0 && { tags }) };
};

/** Where what a data file exports cannot be worked out, the outermost object in it that has a permalink or computed data. */
function rulesIn({ node: program, scope }: EleventyModule): ScriptObject | undefined {
  return nodesIn(program)
    .map((node) => node.type === "ObjectExpression" && evaluate(node, scope))
    .filter(isObject)
    .find((object) => Object.hasOwn(object, "permalink") || Object.hasOwn(object, "eleventyComputed"));
}

/** The `data` of a template in JavaScript, which is an export or a method of its class. */
function templateDataOf({ node: program, scope, exports }: EleventyModule): ScriptValue {
  const method = nodesIn(program).find((node) => node.type === "ClassMethod" && nameOf(node.key) === "data");
  return method ? evaluate(method, scope) : (memberOf(exports, "data") ?? memberOf(defaultExportOf(exports), "data"));
}

const layoutEndings = ["", ".njk", ".liquid", ".html", ".md", ".webc", ".11ty.js", ".11ty.cjs", ".11ty.mjs"];

function layerAt(file: string, [first = "", ...keys]: readonly string[], value: ScriptValue): Layer {
  return { file, data: { [first]: keys.reduceRight((inner: ScriptValue, key) => ({ [key]: inner }), value) } };
}
