import { itemsOf } from "../../../content/metadata/text-of.js";
import { isList, isMapping, type Mapping, plainValue, type Value } from "../../../content/metadata/values.js";
import { lineAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import { below } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { globMatcher } from "../../kit/globs.js";
import { readConfigScript } from "../../kit/javascript-literals.js";
import { mappingAt, textAt } from "../../kit/mappings.js";
import { mounted } from "../../kit/published-files.js";
import { isMarkdown } from "../../syntax/mdx/mdx.js";
import { fromTop } from "../../syntax/mdx/paths.js";

export interface Collection {
  readonly name: string;
  readonly folder: string;
  /** What its schema makes of a flag or a choice that an entry leaves out, such as `draft`. */
  readonly defaults: Mapping;
  /** The text of its loader's `generateId`, or "". */
  readonly idCode: string;
  /** By its path below `folder`. */
  includes(entry: string): boolean;
}

export const isUnderscored = (path: string): boolean => /(^|\/)_/.test(path);

const keyWithDefault =
  /(\w+):\s*z\s*\.(?:boolean\(|enum\([^()]*)\)(?:\s*\.\w+\(\))*\s*\.default\(["']?([\w-]+)["']?\)/g;

/** Those that the content config defines, and the other folders of `src/content`, which need no config before Astro 5. */
export function readCollections(folder: Folder, srcDir: string): { collections: Collection[]; problems: Problem[] } {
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

  function collection(name: string, definition: Value | undefined): Collection[] {
    const loader = mappingAt(definition, "loader");
    const code = codeOf(name, text);
    const flags = [...code.matchAll(keyWithDefault)].map(([, key, value = ""]) => [key, plainValue(value)]);
    const idCode = code.split("generateId")[1]?.split(/\bschema\b/)[0] ?? "";
    const usual = { name, folder: fromTop(content, name), defaults: Object.fromEntries(flags), idCode };
    if (idCode) {
      const message =
        "generateId is code, which donabe does not run, so it guessed the URLs; compare them with donabe check --old-urls, and set permalink if they differ";
      problems.push({ file, ...warningAt(lineAt(text, text.indexOf(idCode)), message) });
    }
    if (!("pattern" in loader)) return [{ ...usual, includes: (entry) => !isUnderscored(entry) }];
    if (![loader.pattern].flat().every((one) => typeof one === "string")) {
      const message = `the pattern of the collection ${quoted(name)} is code, which donabe does not run, so it is not published; write it out`;
      problems.push({ file, ...warningAt(lineAt(text, text.indexOf("pattern")), message) });
      return [];
    }
    const patterns = isList(loader.pattern) ? itemsOf(loader.pattern) : [String(loader.pattern)];
    const isWanted = globMatcher(patterns.filter((one) => !one.startsWith("!")));
    const isUnwanted = globMatcher(patterns.flatMap((one) => (one.startsWith("!") ? one.slice(1) : [])));
    const byConvention = [usual.folder, fromTop(srcDir, "data", name)].find((one) => folder.has(one));
    const base = loader.base === null ? (byConvention ?? usual.folder) : fromTop(textAt(loader, "base") ?? "");
    return [{ ...usual, folder: base, includes: (entry) => isWanted(entry) && !isUnwanted(entry) }];
  }

  const defined = isMapping(script.constants.collections) ? script.constants.collections : {};
  const names = new Set([...Object.keys(defined), ...inContent]);
  return { collections: [...names].flatMap((name) => collection(name, defined[name])), problems };
}

/** The text from the collection's definition to the next one's. */
function codeOf(name: string, text: string): string {
  const exported = text.split(/\bcollections\s*=/)[1] ?? "";
  const variable = [...exported.matchAll(/([\w-]+)["']?:\s*(\w+)/g)].find(([, key]) => key === name)?.[2] ?? name;
  const definitions = text.split(/\b(?=\w+["']?\s*[=:]\s*defineCollection\()/).slice(1);
  return definitions.find((one) => [name, variable].includes(/^\w+/.exec(one)?.[0] ?? "")) ?? "";
}
