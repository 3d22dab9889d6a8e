import { isMap, isNode, isSeq, type Pair, stringify } from "yaml";
import { isList, isMapping } from "../../content/metadata/values.js";
import { parseYaml } from "../../content/parse-yaml.js";
import {
  endOfLine,
  type KeyPath,
  type NewValue,
  spliced,
  startOfLine,
  Timestamp,
  withFinalNewline,
} from "./written-value.js";

// By YAML 1.1, which quotes such words as `no` that other engines would read as something else.
const style = { version: "1.1", lineWidth: 0, flowCollectionPadding: false } as const;

/** What follows the key's colon. With `indent`, a list gets a line for each item. */
function afterColon(value: Exclude<NewValue, undefined>, indent?: string): string {
  if (value instanceof Timestamp) return ` ${value.text}`;
  // The library takes these for the start or end of a document, and would write a block of several lines.
  if (typeof value === "string" && /^(---|\.\.\.|%)/.test(value)) return ` ${JSON.stringify(value)}`;
  const isFlat = !isList(value) || value.length === 0 || (indent === undefined && !value.some(isMapping));
  if (isFlat) return ` ${stringify(value, { ...style, collectionStyle: "flow" }).trimEnd()}`;
  return `\n${stringify(value, style)
    .trimEnd()
    .replace(/^/gm, indent ?? "  ")}`;
}

const pairIn = (map: unknown, key: string): Pair | undefined =>
  isMap(map) ? map.items.findLast((pair) => String(pair.key) === key) : undefined;

/** Where a pair starts, where its colon ends, and where its value does. */
function spanOf(source: string, { key, value }: Pair): [start: number, colon: number, end: number] {
  const [start = 0, keyEnd = 0] = (isNode(key) && key.range) || [];
  const colon = source.indexOf(":", keyEnd) + 1;
  const end = (isNode(value) && value.range?.[1]) || colon;
  return [start, colon, Math.max(colon, source.slice(0, end).trimEnd().length)];
}

/** Changes one value, and leaves every other character as it is. Undefined if the text is not YAML that allows that. */
export function withYamlValue(source: string, [key, inner]: KeyPath, value: NewValue): string | undefined {
  const { contents, errors } = parseYaml(source, { schema: "failsafe", uniqueKeys: false, logLevel: "silent" });
  if (errors.length > 0) return undefined;
  const outer = pairIn(contents, key);
  const pair = inner ? pairIn(outer?.value, inner) : outer;
  if (pair) {
    const [start, colon, end] = spanOf(source, pair);
    if (value === undefined) return spliced(source, startOfLine(source, start), endOfLine(source, end), "");
    const firstItem = (isSeq(pair.value) && !pair.value.flow && pair.value.range?.[0]) || undefined;
    const indent = firstItem === undefined ? undefined : source.slice(startOfLine(source, firstItem), firstItem);
    const written = afterColon(value, indent);
    // A comment after the colon stays there.
    const from = firstItem !== undefined && written.startsWith("\n") ? endOfLine(source, colon) - 1 : colon;
    return spliced(source, from, end, written);
  }
  if (value === undefined) return source;
  if (!inner) return `${withFinalNewline(source)}${key}:${afterColon(value)}\n`;
  if (!outer) return `${withFinalNewline(source)}${key}:\n  ${inner}:${afterColon(value)}\n`;
  const sibling = isMap(outer.value) && !outer.value.flow ? outer.value.items.at(-1) : undefined;
  if (!sibling) return undefined;
  const [start, , end] = spanOf(source, sibling);
  const [whole, indent] = [withFinalNewline(source), source.slice(startOfLine(source, start), start)];
  return spliced(whole, endOfLine(whole, end), endOfLine(whole, end), `${indent}${inner}:${afterColon(value)}\n`);
}
