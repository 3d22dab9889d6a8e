import type { Value } from "../../../content/metadata/values.js";
import { parseData } from "../../kit/data-files.js";
import { readScript } from "../../kit/javascript/literals.js";
import { mounted } from "../../kit/published-files.js";
import { withLazy } from "./lazy-values.js";

type Getter = [name: string, get: () => unknown];

/** A quoted or plain cell, and what ends it. */
const cellPattern = (separator: string): RegExp =>
  new RegExp(`(?:"([^"]*(?:""[^"]*)*)"|([^${separator}\\n]*))(${separator}|\\n|$)`, "gy");

/** The rows below the first, by its names. */
export function parseTable(text: string, separator: "," | "\t"): Value {
  const rows: string[][] = [[]];
  for (const [, quoted, plain = "", end] of text.matchAll(cellPattern(separator))) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? plain);
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  const [names = [], ...rest] = rows.filter((row) => row.some(Boolean));
  return rest.map((row) => Object.fromEntries(row.slice(0, names.length).map((cell, i) => [names[i], cell || null])));
}

/** Throws at a fault, which then costs the tag that asked. */
export function dataIn(file: string, text: string | undefined): Value {
  if (text === undefined) return null;
  if (/\.[ct]sv$/.test(file)) return parseTable(text, file.endsWith(".csv") ? "," : "\t");
  if (/\.[cm]?js$/.test(file)) return readScript(file, text).exported;
  const { value, problems } = parseData(file, text);
  if (problems[0]) throw new Error(`${file}:${problems[0].line} cannot be read`);
  return value;
}

/** The getters of a data folder: one for each file and subfolder, by its name. */
export function dataGetters(files: readonly string[], folder: string, read: (file: string) => Value): Getter[] {
  return [...mounted(files, folder)].flatMap(([path, file]): Getter[] => {
    const [, name, isFolder] = /^\/([^/]+?)(?:(\/)|\.(?:ya?ml|json|[ct]sv|[cm]?js)$)/.exec(path) ?? [];
    const get = (): unknown => (isFolder ? withLazy({}, dataGetters(files, `${folder}/${name}`, read)) : read(file));
    return name ? [[name, get]] : [];
  });
}
