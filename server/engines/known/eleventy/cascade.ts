// Eleventy's data cascade: a template's own data file wins over its folders', and those over its layout's front matter.

import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import type { Problem } from "../../../content/problem.js";
import {
  foldersUpFrom,
  isWithin,
  joinPath,
  lastPartOf,
  parentOf,
  withoutExtension,
} from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { parseSettings } from "../../kit/data-files.js";
import { readConfigScript } from "../../kit/javascript-literals.js";
import { mappingAt, merged, textAt } from "../../kit/mappings.js";
import type { EleventyConfig } from "./config.js";
import { permalinkFunctionIn } from "./script-data.js";

const endings = [
  ".yml",
  ".yaml",
  ".json",
  ...["yml", "yaml", "json", "mjs", "cjs", "js"].map((end) => `.11tydata.${end}`),
];

export interface Cascade {
  /** What a template inherits. A permalink function becomes the mapping that `permalinkFunctionIn` gives. */
  dataFor(file: string, layout: string | undefined): Mapping;
  readonly problems: readonly Problem[];
}

/** Tags add up, and anything else is replaced. */
function cascaded(under: Mapping, over: Mapping): Mapping {
  const tags = [...itemsOf(under.tags), ...itemsOf(over.tags)];
  return { ...merged(under, over), ...(tags.length > 0 ? { tags } : {}) };
}

/** Whether it is a draft must not be left to code. */
const withDraftRead = (data: Mapping): Mapping => (data.draft === null ? { ...data, draft: true } : data);

/** Reads the data files of `templates` at once, so that their faults are known. */
export function readCascade(config: EleventyConfig, folder: Folder, templates: readonly string[]): Cascade {
  const problems: Problem[] = [];
  const known = new Map<string, Mapping>();
  const globalComputed = ["js", "mjs", "cjs"]
    .map((end) => joinPath(config.data, `eleventyComputed.${end}`))
    .find((file) => folder.isListed(file));
  function read(file: string): Mapping {
    const text = folder.readConfig(file) ?? "";
    const script = /js$/.test(file) ? readConfigScript(file, text) : undefined;
    const data = script ? { value: script.exported, problems: script.problems } : parseSettings(file, text);
    problems.push(...data.problems);
    const { value } = data;
    const values = file === globalComputed ? { eleventyComputed: value } : value;
    const isComputed = mappingAt(values, "eleventyComputed").permalink === null;
    if (script && (isComputed || values.permalink === null)) {
      const permalink = permalinkFunctionIn(file, text);
      return merged(withDraftRead(values), isComputed ? { eleventyComputed: { permalink } } : { permalink });
    }
    return withDraftRead(values);
  }
  function dataAt(stem: string): Mapping {
    const files = known.has(stem) ? [] : endings.map((end) => stem + end).filter((file) => folder.isListed(file));
    const data = known.get(stem) ?? files.map(read).reduce(cascaded, {});
    known.set(stem, data);
    return data;
  }
  const baseName = textOf(config.script.callsOf("setDataFileBaseName")[0]?.[0]);
  function stemsOf(file: string): string[] {
    const folders = foldersUpFrom(parentOf(file)).filter((one) => isWithin(config.input, one));
    const stems = folders.reverse().map((one) => joinPath(one, baseName || lastPartOf(one)));
    return [...new Set([...stems, withoutExtension(file)])];
  }
  for (const file of templates) for (const stem of stemsOf(file)) dataAt(stem);

  const globals = Object.fromEntries(
    config.script.callsOf("addGlobalData").map(([key, value]) => [textOf(key), value]),
  );
  const computed = globalComputed ? mappingAt(read(globalComputed), "eleventyComputed").permalink : undefined;
  const everywhere: Mapping = {
    ...(globals.permalink ? { permalink: globals.permalink } : {}),
    ...(computed ? { eleventyComputed: { permalink: computed } } : {}),
  };

  function layoutData(layout: string | undefined): Mapping {
    const file = config.layoutFolders
      .flatMap((top) => ["", ".njk", ".liquid", ".html"].map((end) => joinPath(top, `${layout}${end}`)))
      .find((file) => layout && folder.isListed(file));
    const { permalink, tags } = (file && folder.document(file)?.meta) || {};
    return { ...(permalink === undefined ? {} : { permalink }), ...(tags ? { tags } : {}) };
  }
  return {
    problems,
    dataFor(file, layout) {
      const data = stemsOf(file).map(dataAt).reduce(cascaded, {});
      return [layoutData(layout ?? textAt(data, "layout")), data].reduce(cascaded, everywhere);
    },
  };
}
