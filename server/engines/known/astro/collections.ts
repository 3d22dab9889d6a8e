import { memo } from "../../../base/memo.js";
import { isMapping, type Mapping } from "../../../content/metadata/values.js";
import { lineAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import { below } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { globMatcher } from "../../kit/globs.js";
import { readConfigScript } from "../../kit/javascript/literals.js";
import type { ScriptValue } from "../../kit/javascript/values.js";
import { callValue, isObject, memberOf, partlyKnown } from "../../kit/javascript/values.js";
import { mappingAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import { mounted } from "../../kit/published-files.js";
import { isMarkdown } from "../../syntax/mdx/mdx.js";
import { callsIn, codeOf, isCallOf, reachedFrom } from "./code.js";
import type { AstroConfig } from "./config.js";
import { parsedBy, schemaContext, shapeOf } from "./libraries.js";

export interface Collection {
  readonly name: string;
  readonly folder: string;
  /** The collection's Zod schema, in the form that `parsedBy` takes. */
  readonly schema: ScriptValue;
  /** Without a loader, the id of an entry is its path, as it was before Astro 5. */
  readonly loader?: ScriptValue;
  /** By its path below `folder`. */
  includes(entry: string): boolean;
}

export const isUnderscored = (path: string): boolean => /(^|\/)_/.test(path);

export const plainCollection = (name: string, folder: string): Collection => ({
  name,
  folder,
  schema: anyData,
  includes: (entry) => !isUnderscored(entry),
});

const guessedIds =
  "generateId is code, which donabe does not run, so it guessed the URLs; compare them with donabe check --old-urls, and set permalink if they differ";

const anyData = { parse: (data: ScriptValue) => data };

/** What its schema makes of a flag or a choice that an entry leaves out, such as `draft`. */
export const defaultsOf = memo(({ schema }: Collection): Mapping => {
  const values = Object.entries(shapeOf(schema)).map(([key, field]) => [key, parsedBy(field, undefined)]);
  return Object.fromEntries(values.filter(([, value]) => typeof value === "boolean" || typeof value === "string"));
});

/** What a loader's `generateId` gives, if it has one that can be worked out. */
export function generatedId(loader: ScriptValue, entry: string, data: Mapping): string | undefined {
  const id = callValue(memberOf(loader, "generateId"), partlyKnown({ entry, data }));
  return typeof id === "string" ? id : undefined;
}

/**
 * The collections that the content config defines, and the other folders of `src/content`, which need no config before
 * Astro 5.
 */
export function readCollections(
  folder: Folder,
  { srcDir, modules }: AstroConfig,
): { collections: Collection[]; problems: Problem[] } {
  const candidates = ["content.config", "content/config"].flatMap((name) =>
    ["ts", "mjs", "js", "mts"].map((ending) => fromTop(srcDir, `${name}.${ending}`)),
  );
  const file = candidates.find((one) => folder.has(one)) ?? fromTop(srcDir, "content.config.ts");
  const text = folder.readConfig(file) ?? "";
  const script = readConfigScript(file, text);
  const problems = [...script.problems];
  const warn = (clue: string, message: string): void => {
    problems.push({ file, ...warningAt(lineAt(text, Math.max(0, text.indexOf(clue))), message) });
  };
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
    const usual = { ...plainCollection(name, fromTop(content, name)), schema, loader: stated };
    const hasOwnIds = isObject(stated) && memberOf(stated, "generateId") !== undefined;
    if (hasOwnIds && !generatedId(stated, "folder/name.md", {})) warn("generateId", guessedIds);
    if (!("pattern" in loader)) {
      const load = codeOf(memberOf(stated, "load"));
      const calls = load ? reachedFrom(load).flatMap(callsIn) : [];
      const drops = calls.some(isCallOf(/^(delete|filter)$/));
      const result = drops
        ? `and it takes entries out, so none is published; add draft: true to those, then set articleDir: ${usual.folder}`
        : `so all of ${usual.folder} is taken for its entries; add draft: true to those that it left out`;
      const message = `the loader of the collection ${quoted(name)} is code, which donabe does not run, ${result}`;
      if (stated !== undefined && (!isObject(stated) || "load" in stated) && inContent.includes(name))
        warn("loader:", message);
      return drops ? [] : [usual];
    }
    const patterns = [loader.pattern].flat();
    if (!patterns.every((one) => typeof one === "string")) {
      const message = `the pattern of the collection ${quoted(name)} is code, which donabe does not run, so it is not published; write it out`;
      warn("pattern", message);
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
