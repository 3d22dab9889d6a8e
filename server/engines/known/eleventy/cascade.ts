// Eleventy's data cascade. From the weakest: global data, layouts, the data files of a template's folders, and its own.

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
import type { EleventyConfig } from "./config.js";
import type { EleventyModule } from "./modules.js";
import { tidyPath } from "./paths.js";
import { withDraftRead, withScriptFrontMatter } from "./script-data.js";
import { argumentsIn } from "./setup.js";

/** The data that one file gives a template, with its functions. */
export interface Layer {
  readonly file: string;
  readonly data: ScriptObject;
}

interface Inherited {
  /** The plain values that count as the template's own metadata. */
  readonly values: Mapping;
  /** All its data, from the weakest. */
  readonly layers: readonly Layer[];
}

export interface Cascade {
  dataFor(file: string, layout: string | undefined): Inherited;
  readonly problems: readonly Problem[];
}

const isScript = (file: string): boolean => /\.[cm]?js$/.test(file);
const isPlainData = (file: string): boolean => /\.(json|ya?ml|toml)$/.test(file);
/** The global data that Eleventy itself acts on. No other is read, since a file that is read here is never served. */
const ownKeys = /^(permalink|layout|eleventyComputed|eleventyExcludeFromCollections)$/;
const mayHideAll: ScriptObject = { permalink: new Unknown([], [false, undefined]) };
const unknownData =
  "only running this file could tell its data, so a template that it hides may be published; add draft: true to any such";

/** Tags add up, and anything else is replaced. */
function cascaded(under: Inherited, over: Inherited): Inherited {
  const tags = [...itemsOf(under.values.tags), ...itemsOf(over.values.tags)];
  const values = { ...merged(under.values, over.values), ...(tags.length > 0 ? { tags } : {}) };
  return { values, layers: [...under.layers, ...over.layers] };
}

const nothing: Inherited = { values: {}, layers: [] };

/** Eleventy calls a function that stands for a whole piece of data. Of several objects that it may give, all count. */
const given = (value: ScriptValue): ScriptValue =>
  choicesOf(typeof value === "function" ? callValue(value, unknown) : value).reduce((one, other) =>
    either(unknown, one, other),
  );

/** Reads the data files of `templates` at once, so that their faults are known. */
export function readCascade(config: EleventyConfig, folder: Folder, templates: readonly string[]): Cascade {
  const { setup, modules } = config;
  const problems: Problem[] = [];
  const added = setup
    .argumentsOf("addDataExtension")
    .flatMap(([names]) => (typeof names === "string" ? itemsOf(names, /,/) : []));
  const extensions = [...new Set(["yml", "yaml", ...added, "json", "mjs", "cjs", "js"])];
  const endings = config.dataSuffixes
    .flatMap((suffix) => extensions.map((end) => `${suffix}.${end}`))
    .filter((end) => !/^\.[cm]?js$/.test(end));

  function read(file: string): Inherited {
    if (isScript(file)) {
      const module = modules.moduleAt(file);
      const data = given(defaultExportOf(module.exports));
      const isWhole = isObject(data) && (Object.hasOwn(data, "permalink") || !isUnknown(memberOf(data, "permalink")));
      if (!isWhole) problems.push({ file, ...warningAt(1, unknownData) });
      const values = withDraftRead(module.script.exported);
      return { values, layers: [{ file, data: isObject(data) ? data : { ...values, ...rulesIn(module) } }] };
    }
    if (!isPlainData(file)) return { values: {}, layers: [{ file, data: mayHideAll }] };
    const data = parseSettings(file, folder.readConfig(file));
    problems.push(...data.problems);
    return { values: withDraftRead(data.value), layers: [{ file, data: data.value }] };
  }
  const known = new Map<string, Inherited>();
  function dataAt(stem: string): Inherited {
    const files = known.has(stem) ? [] : endings.map((end) => stem + end).filter((file) => folder.isListed(file));
    const data = known.get(stem) ?? files.map(read).reduce(cascaded, nothing);
    known.set(stem, data);
    return data;
  }
  const baseName = setup
    .argumentsOf("setDataFileBaseName")
    .flat()
    .findLast((name) => typeof name === "string");
  function stemsOf(file: string): string[] {
    const folders = [...foldersUpFrom(parentOf(file)), ""].filter((one) => isWithin(config.input, one));
    const stems = folders.reverse().map((one) => joinPath(one, baseName || lastPartOf(one)));
    return [...new Set([...stems, withoutExtension(file)])];
  }
  for (const file of templates) for (const stem of stemsOf(file)) dataAt(stem);

  function globalIn(file: string, key: string | undefined): ScriptValue {
    if (isScript(file)) return given(defaultExportOf(modules.moduleAt(file).exports));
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
    ...setup.callsOf("addGlobalData").flatMap((call) => {
      const [key, value] = argumentsIn(call);
      return typeof key === "string" ? [layerAt(call.file, key.split("."), given(value))] : [];
    }),
  ];
  const globalLayout = globals.map(({ data }) => data.layout).findLast((name) => typeof name === "string");

  const aliases = new Map(setup.argumentsOf("addLayoutAlias").map(([from, to]) => [from, to]));
  const layouts = new Map<string, Inherited>();
  function layoutData(name: string | undefined): Inherited {
    if (!name) return nothing;
    // A layout counts as empty while it is read, so that one which names itself comes to an end.
    if (!layouts.has(name)) layouts.set(name, nothing).set(name, readLayout(String(aliases.get(name) ?? name)));
    return layouts.get(name) ?? nothing;
  }
  function readLayout(name: string): Inherited {
    const file = config.layoutFolders
      .flatMap((top) => layoutEndings.map((end) => tidyPath(top, name + end)))
      .find((file) => folder.isListed(file));
    if (!file) return nothing;
    const written = isScript(file) ? undefined : folder.document(file);
    const own = written && withScriptFrontMatter(file, written);
    const data = isScript(file) ? given(templateDataOf(modules.moduleAt(file))) : own?.data;
    if (!isObject(data)) return nothing;
    const tags = own?.document.meta.tags;
    const parent = layoutData(typeof data.layout === "string" ? data.layout : undefined);
    return cascaded(parent, { values: tags ? { tags } : {}, layers: [{ file, data }] });
  }
  return {
    problems,
    dataFor(file, layout) {
      const local = stemsOf(file).map(dataAt).reduce(cascaded, nothing);
      const named = layout ?? textAt(local.values, "layout") ?? globalLayout;
      return [layoutData(named), local].reduce(cascaded, { values: {}, layers: globals });
    },
  };
}

/** Where what a data file exports cannot be worked out, the outermost object in it that has a permalink or computed data. */
function rulesIn({ script: { program }, scope }: EleventyModule): ScriptObject | undefined {
  return (program ? nodesIn(program) : [])
    .map((node) => node.type === "ObjectExpression" && evaluate(node, scope))
    .filter(isObject)
    .find((object) => Object.hasOwn(object, "permalink") || Object.hasOwn(object, "eleventyComputed"));
}

/** The `data` of a template in JavaScript, which is an export or a method of its class. */
function templateDataOf({ script: { program }, scope, exports }: EleventyModule): ScriptValue {
  const method = program && nodesIn(program).find((node) => node.type === "ClassMethod" && nameOf(node.key) === "data");
  return method ? evaluate(method, scope) : (memberOf(exports, "data") ?? memberOf(defaultExportOf(exports), "data"));
}

const layoutEndings = ["", ".njk", ".liquid", ".html", ".md", ".webc", ".11ty.js", ".11ty.cjs", ".11ty.mjs"];

function layerAt(file: string, [first = "", ...keys]: readonly string[], value: ScriptValue): Layer {
  return { file, data: { [first]: keys.reduceRight((inner: ScriptValue, key) => ({ [key]: inner }), value) } };
}
