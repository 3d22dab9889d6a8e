import { isMapping, type Mapping } from "../../../content/metadata/values.js";
import { lineAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import { below } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { globMatcher } from "../../kit/globs.js";
import { readConfigScript } from "../../kit/javascript/literals.js";
import { sourceOf } from "../../kit/javascript/modules.js";
import type { ScriptValue } from "../../kit/javascript/values.js";
import { callValue, isObject, memberOf, partlyKnown } from "../../kit/javascript/values.js";
import { mappingAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import { mounted } from "../../kit/published-files.js";
import { isMarkdown } from "../../syntax/mdx/mdx.js";
import { type AstroModules, callsIn, codeOf, isCallOf, reachedFrom } from "./code.js";
import { parsedBy, schemaContext, shapeOf } from "./libraries.js";

export interface Collection {
  readonly name: string;
  readonly folder: string;
  /** What its schema makes of a flag or a choice that an entry leaves out, such as `draft`. */
  readonly defaults: Mapping;
  /** What `parsedBy` takes. */
  readonly schema: ScriptValue;
  /** Without one, the id of an entry is its path, as before Astro 5. */
  readonly hasLoader: boolean;
  /** What its loader's `generateId` gives, if it has one that can be worked out. */
  generateId(entry: string, data: Mapping): string | undefined;
  /** The text of that function, or "". */
  readonly idCode: string;
  /** By its path below `folder`. */
  includes(entry: string): boolean;
}

export const isUnderscored = (path: string): boolean => /(^|\/)_/.test(path);

export const plainCollection = (name: string, folder: string): Collection => ({
  name,
  folder,
  defaults: {},
  schema: anyData,
  hasLoader: false,
  generateId: () => undefined,
  idCode: "",
  includes: (entry) => !isUnderscored(entry),
});

const anyData = { parse: (data: ScriptValue) => data };

const defaultsOf = (schema: ScriptValue): Mapping =>
  Object.fromEntries(
    Object.entries(shapeOf(schema)).flatMap(([key, field]) => {
      const value = parsedBy(field, undefined);
      return typeof value === "boolean" || typeof value === "string" ? [[key, value]] : [];
    }),
  );

/** Those that the content config defines, and the other folders of `src/content`, which need no config before Astro 5. */
export function readCollections(
  folder: Folder,
  srcDir: string,
  modules: AstroModules,
): { collections: Collection[]; problems: Problem[] } {
  const candidates = ["content.config", "content/config"].flatMap((name) =>
    ["ts", "mjs", "js", "mts"].map((ending) => fromTop(srcDir, `${name}.${ending}`)),
  );
  const file = candidates.find((one) => folder.has(one)) ?? fromTop(srcDir, "content.config.ts");
  const text = folder.readConfig(file) ?? "";
  const script = readConfigScript(file, text);
  const problems = [...script.problems];
  const content = fromTop(srcDir, "content");
  const inContent = [...mounted(folder.files, content)].flatMap(([, one]) =>
    isMarkdown(one) ? (/^[^/]+(?=\/)/.exec(below(content, one) ?? "") ?? []) : [],
  );

  const evaluated = folder.has(file) ? memberOf(modules(file)?.exports, "collections") : undefined;
  const literals = isMapping(script.constants.collections) ? script.constants.collections : {};

  function collection(name: string): Collection[] {
    const definition = memberOf(evaluated, name);
    const stated = memberOf(definition, "loader");
    // A loader from a package is taken for `glob()` if it is given a pattern.
    const loader = isObject(stated) ? stated : mappingAt(literals[name], "loader");
    const written = memberOf(definition, "schema") ?? anyData;
    const schema = typeof written === "function" ? callValue(written, schemaContext) : written;
    const idFunction = memberOf(stated, "generateId");
    const generateId: Collection["generateId"] = (entry, data) => {
      const id = callValue(idFunction, partlyKnown({ entry, data }));
      return typeof id === "string" ? id : undefined;
    };
    const idSource = codeOf(idFunction);
    const idCode = idSource ? sourceOf(idSource) : "";
    const usual = {
      ...plainCollection(name, fromTop(content, name)),
      schema,
      defaults: defaultsOf(schema),
      hasLoader: stated !== undefined,
      generateId,
      idCode,
    };
    if (isObject(stated) && idFunction !== undefined && !generateId("folder/name.md", {})) {
      const message =
        "generateId is code, which donabe does not run, so it guessed the URLs; compare them with donabe check --old-urls, and set permalink if they differ";
      problems.push({ file, ...warningAt(lineAt(text, Math.max(0, text.indexOf("generateId"))), message) });
    }
    if (!("pattern" in loader)) {
      const load = codeOf(memberOf(stated, "load"));
      const drops =
        load &&
        reachedFrom(load)
          .flatMap(callsIn)
          .some(isCallOf(/^(delete|filter)$/));
      const result = drops
        ? `and it takes entries out, so none is published; add draft: true to those, then set articleDir: ${usual.folder}`
        : `so all of ${usual.folder} is taken for its entries; add draft: true to those that it left out`;
      const message = `the loader of the collection ${quoted(name)} is code, which donabe does not run, ${result}`;
      if (stated !== undefined && (!isObject(stated) || "load" in stated) && inContent.includes(name))
        problems.push({ file, ...warningAt(lineAt(text, Math.max(0, text.indexOf("loader:"))), message) });
      return drops ? [] : [usual];
    }
    const patterns = [loader.pattern].flat();
    if (!patterns.every((one) => typeof one === "string")) {
      const message = `the pattern of the collection ${quoted(name)} is code, which donabe does not run, so it is not published; write it out`;
      problems.push({ file, ...warningAt(lineAt(text, text.indexOf("pattern")), message) });
      return [];
    }
    const isWanted = globMatcher(patterns.filter((one) => !one.startsWith("!")));
    const isUnwanted = globMatcher(patterns.flatMap((one) => (one.startsWith("!") ? one.slice(1) : [])));
    const byConvention = [usual.folder, fromTop(srcDir, "data", name)].find((one) => folder.has(one));
    const base =
      loader.base === undefined || typeof loader.base === "string"
        ? fromTop(loader.base ?? "")
        : (byConvention ?? usual.folder);
    return [{ ...usual, folder: base, includes: (entry) => isWanted(entry) && !isUnwanted(entry) }];
  }

  const names = new Set([...Object.keys(isObject(evaluated) ? evaluated : {}), ...Object.keys(literals), ...inContent]);
  return { collections: [...names].flatMap(collection), problems };
}
