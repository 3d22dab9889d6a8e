import { type Document, isMap, isNode, isScalar, visit } from "yaml";
import { limits } from "../limits.js";
import { parseYaml } from "../parse-yaml.js";
import { errorAt, type Fault, isError, lineAt, warningAt } from "../problem.js";
import { readLines } from "./line-by-line.js";
import { type Mapping, type Metadata, type MetadataEntry, plainValue } from "./values.js";

const plainLine =
  /^([A-Za-z][\w-]*): (?:([\p{L}\p{N}](?:[\p{L}\p{N} _.,!?/()'+-]|:(?=\d))*)|"([\p{L}\p{N} _.,:!?/()'+-]*)"|\[(\w[\w -]*(?:, \w[\w -]*)*)\])$/u;

/** Most front matter is a few lines that YAML can read in one way only, and this reads them twenty times faster. */
export function readPlainYaml(source: string, firstLine: number): Metadata | undefined {
  const entries: MetadataEntry[] = [];
  for (const [index, text] of source.split("\n").entries()) {
    if (text === "") continue;
    const [, key, words, inQuotes, list] = plainLine.exec(text) ?? [];
    if (!key || (list && key.toLowerCase() === "title")) return undefined;
    const value =
      inQuotes ?? list?.split(", ").map((item) => plainValue(item.trim())) ?? plainValue(words?.trim() ?? "");
    entries.push({ key, value, line: firstLine + index });
  }
  return { entries, faults: [] };
}

/** A quoted value or a list that runs on over lines which are not indented. None of them may look like a key. */
const unindentedValue =
  /^[\w-]+: +(?:"(?:[^"\\\n]|\\.|\n(?![\w-]+\s*:))*"|'(?:[^'\n]|''|\n(?![\w-]+\s*:))*'|\[(?:[^[\]\n]|\n(?![\w-]+\s*:))*\])[ \t]*$/gm;

/** For a document that was parsed with every value as text. */
export function settlePlainValues(document: Document): void {
  visit(document, {
    Scalar(position, node) {
      if (position !== "key" && node.type === "PLAIN") node.value = plainValue(node.source ?? "");
    },
  });
}

export function readFullYaml(typed: string, firstLine: number): Metadata {
  // A value that runs on over unindented lines is indented first, since most other engines' YAML parsers accept it.
  const source = typed.replace(unindentedValue, (entry) => entry.replace(/\n(?=\S)/g, "\n "));
  const lineOf = (offset: number): number => firstLine - 1 + lineAt(source, offset);
  const document = parseYaml(source, { schema: "failsafe", uniqueKeys: false, merge: true, logLevel: "silent" });
  const { contents } = document;
  const leniently = (offset: number): Metadata => {
    const read = readLines(source.split("\n"), firstLine);
    const message =
      'this is not valid YAML, so the metadata was read line by line; indent with spaces, and put quotes round a value that holds ": " or starts with a symbol';
    return read.faults.some(isError) ? read : { ...read, faults: [warningAt(lineOf(offset), message)] };
  };
  if (document.errors[0]) return leniently(document.errors[0].pos[0]);
  if (contents === null) return { entries: [], faults: [] };
  if (!isMap(contents)) return leniently(0);

  // `draft:true` without its space, followed by another line, is one long key to YAML.
  const oddKey = contents.items.find(
    ({ key }) => !isScalar(key) || (key.type === "PLAIN" && /:\S*\s/.test(key.source)),
  );
  if (oddKey) return leniently(oddKey.key.range[0]);

  const faults: Fault[] = [];
  settlePlainValues(document);
  try {
    const values: Mapping = document.toJS({ maxAliasCount: limits.aliasExpansions });
    // An alias inside its own anchor makes a value without end.
    JSON.stringify(values);
    const lastKeys = new Map(contents.items.map(({ key }) => [String(key), key]));
    const entries = contents.items.flatMap(({ key: keyNode, value: node }): MetadataEntry[] => {
      const key = String(keyNode);
      const line = lineOf(keyNode.range[0]);
      const isTitle = key.toLowerCase() === "title";
      const isProse = isTitle || /^(description|tags)$/i.test(key);
      const onLine = isProse
        ? source.slice(keyNode.range[1], `${source}\n`.indexOf("\n", keyNode.range[1])).replace(/^\s*:/, "")
        : "";
      if (/^(\s*[^\s"'[#].*)?\s#(\S| \d)/.test(onLine)) {
        faults.push(warningAt(line, `YAML drops everything from " #" on in the ${key}; put quotes round the value`));
      }
      // To YAML, `&str` is an anchor and `!important` a tag, and neither is part of the text.
      const mark = /^\s*(?:&(\S+)|!\w\S*)\s/.exec(onLine);
      if (mark && !source.includes(`*${mark[1]}`)) return [{ key, value: onLine.trim(), line }];
      if (!Object.hasOwn(values, key)) return [];
      const typed =
        isTitle && isNode(node) && "flow" in node && node.flow && source.slice(node.range[0], node.range[1]);
      const isLast = lastKeys.get(key) === keyNode;
      return [
        { key, value: typed || ((isLast || !isScalar(node) ? values[key] : plainValue(node.source)) ?? null), line },
      ];
    });
    const merged = Object.entries(values).filter(([key]) => !lastKeys.has(key));
    return { entries: [...merged.map(([key, value]) => ({ key, value, line: firstLine })), ...entries], faults };
  } catch (error) {
    // A value such as *bold* looks like an alias.
    if (/Unresolved alias/.test(String(error))) return leniently(source.search(/[\s[]\*/));
    const message = `the metadata's aliases expand more than ${limits.aliasExpansions} times; write the values out`;
    return { entries: [], faults: [errorAt(firstLine, message)] };
  }
}
