import { createRequire } from "node:module";
import { parse as parseToml, TomlError } from "smol-toml";
import { orUndefined, reasonOf } from "../../base/errors.js";
import { readCsv } from "../../content/csv.js";
import { limits } from "../../content/limits.js";
import { isMapping, type Mapping, type Value } from "../../content/metadata/values.js";
import { settlePlainValues } from "../../content/metadata/yaml.js";
import { parseYaml } from "../../content/parse-yaml.js";
import { errorAt, lineAt, type Problem } from "../../content/problem.js";

export interface Data<Content = Value> {
  readonly value: Content;
  readonly problems: readonly Problem[];
}

/** YAML would take a comment for a part of the next key, which would be lost. */
const stringOrComment = /"(?:[^"\\\n]|\\.)*"?|(?<!:)\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const blanked = (found: string): string => (found.startsWith('"') ? found : found.replace(/.+/g, ""));

/**
 * YAML, TOML, JSON or CSV, by the file's extension. Dates come back as text, and a fault as an error with its line.
 * With `asTyped`, YAML's `007` and `1.10` stay text too, as in a post's metadata.
 */
export function parseData(file: string, text: string, asTyped = false): Data {
  if (/\.[ct]sv$/i.test(file)) {
    const { rows, fault } = readCsv(text, /\.tsv$/i.test(file) ? "\t" : undefined);
    return { value: rows, problems: fault ? [{ file, ...fault }] : [] };
  }
  const isToml = /\.toml$/i.test(file);
  const language = isToml ? "TOML" : /\.json$/i.test(file) ? "JSON" : "YAML";
  const refuse = (line: number, reason: string): Data => ({
    value: null,
    problems: [{ file, ...errorAt(line, `this is not valid ${language} (${reason.split("\n")[0]}); correct it`) }],
  });
  try {
    if (isToml) return { value: asValue(parseToml(text)), problems: [] };
    // JSON is YAML, whose parser says where a fault is. The engines' own parsers let the last of two equal keys win.
    const source = language === "JSON" ? text.replaceAll("\t", " ").replace(stringOrComment, blanked) : text;
    const isAsTyped = asTyped && language === "YAML";
    const document = parseYaml(source, {
      schema: isAsTyped ? "failsafe" : "core",
      uniqueKeys: false,
      merge: true,
      prettyErrors: false,
      logLevel: "silent",
    });
    const [slip] = document.errors;
    const lenient =
      slip?.code === "MISSING_CHAR" && language === "YAML" && !asTyped ? asEnginesReadIt(source) : undefined;
    if (lenient) return { value: asValue(lenient), problems: [] };
    if (slip) return refuse(lineAt(source, slip.pos[0]), slip.message);
    if (isAsTyped) settlePlainValues(document);
    return { value: asValue(document.toJS({ maxAliasCount: limits.aliasExpansions })), problems: [] };
  } catch (error) {
    return refuse(error instanceof TomlError ? error.line : 1, reasonOf(error));
  }
}

/** The engines' own parsers let a quoted text go on over lines that are not indented, as themes' sample configs do. */
const asEnginesReadIt = (source: string): unknown =>
  orUndefined(() => createRequire(import.meta.url)("gray-matter").engines.yaml.parse(source));

const asValue = (parsed: unknown): Value => JSON.parse(JSON.stringify(parsed ?? null));

/** For a file that gives only such things as the title. Nothing private depends on it, so the blog is served without it. */
export const asWarnings = (problems: readonly Problem[]): Problem[] =>
  problems.map((problem) => ({ ...problem, severity: "warning" }));

/** The same as `parseData` for a file of settings, which may be empty or absent. */
export function parseSettings(file: string, text: string | undefined): Data<Mapping> {
  const { value, problems } = parseData(file, text ?? "");
  if (isMapping(value) || value === null) return { value: value ?? {}, problems };
  return {
    value: {},
    problems: [{ file, ...errorAt(1, "this is not a list of settings; give each a key and a value") }],
  };
}
