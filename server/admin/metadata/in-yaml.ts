import { CST, isMap, isNode, isSeq, Lexer, type Pair, type ParsedNode, stringify } from "yaml";
import { isList, isMapping } from "../../content/metadata/values.js";
import { parseYaml } from "../../content/parse-yaml.js";
import { endOfLine, endOfText, indentAt, spliced, startOfLine, withFinalNewline } from "./text-lines.js";
import { type KeyPath, type NewValue, Timestamp } from "./written-value.js";

// Values are written as YAML 1.1, which quotes words such as `no` that other engines would not read as text.
export const style = { version: "1.1", lineWidth: 0, flowCollectionPadding: false } as const;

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

export const pairIn = (map: unknown, key: string): Pair | undefined =>
  isMap(map) ? map.items.findLast((pair) => String(pair.key) === key) : undefined;

export const startOf = (node: unknown): number => (isNode(node) && node.range?.[0]) || 0;

/** Where a pair starts, where its colon ends, and where its value does. */
function spanOf(source: string, { key, value }: Pair): [start: number, colon: number, end: number] {
  const [start = 0, keyEnd = 0] = (isNode(key) && key.range) || [];
  const colon = source.indexOf(":", keyEnd) + 1;
  const end = (isNode(value) && value.range?.[1]) || colon;
  return [start, colon, Math.max(colon, source.slice(0, end).trimEnd().length)];
}

/** What the lexer adds to the pieces of the text, to announce what follows. */
const announcements: readonly string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];

/**
 * What is left of a part of a YAML text when all but its comments go: each with the space before it, and on a new line
 * unless it is on the part's first. A line break must follow the result.
 */
export function onlyComments(source: string, from: number, to: number): string {
  let [left, at, previous] = ["", 0, ""];
  for (const lexeme of new Lexer().lex(source)) {
    if (at >= from && at < to && lexeme.startsWith("#") && previous !== CST.SCALAR) {
      const gap = /^[ \t]+$/.test(previous) ? previous : " ";
      left += (startOfLine(source, at) > from ? `\n${indentAt(source, at)}` : gap) + lexeme;
    }
    if (!announcements.includes(lexeme)) at += lexeme.length;
    previous = lexeme;
  }
  return left;
}

/** Undefined if the text is not YAML, and null if it is empty. */
export function contentsOf(source: string): ParsedNode | null | undefined {
  const { contents, errors } = parseYaml(source, { schema: "failsafe", uniqueKeys: false, logLevel: "silent" });
  return errors.length > 0 ? undefined : contents;
}

/** Takes a key away, unless it has comments. Then only its value goes, so that they still say what they are about. */
export function withYamlEmptied(source: string, key: string): string | undefined {
  const pair = pairIn(contentsOf(source), key);
  const [, colon, end] = pair ? spanOf(source, pair) : [0, 0, 0];
  const comments = pair && onlyComments(source, colon, endOfText(source, end));
  return comments ? spliced(source, colon, endOfText(source, end), comments) : withYamlValue(source, [key], undefined);
}

/** Changes one value, and leaves its comments and every other character. Undefined if the text is not YAML that allows that. */
export function withYamlValue(source: string, [key, inner]: KeyPath, value: NewValue): string | undefined {
  const contents = contentsOf(source);
  if (contents === undefined) return undefined;
  const outer = pairIn(contents, key);
  const pair = inner ? pairIn(outer?.value, inner) : outer;
  if (pair) {
    const [start, colon, end] = spanOf(source, pair);
    const lineEnd = endOfText(source, end);
    if (value === undefined) {
      const comments = onlyComments(source, colon, lineEnd).trimStart();
      const left = comments && `${indentAt(source, start)}${comments}\n`;
      return spliced(source, startOfLine(source, start), endOfLine(source, end), left);
    }
    const firstItem = (isSeq(pair.value) && !pair.value.flow && pair.value.range?.[0]) || undefined;
    const indent = firstItem === undefined ? undefined : source.slice(startOfLine(source, firstItem), firstItem);
    const written = afterColon(value, indent);
    const comments = onlyComments(source, colon, lineEnd);
    if (written.startsWith("\n")) return spliced(source, colon, lineEnd, comments + written);
    return onlyComments(source, colon, end)
      ? spliced(source, colon, lineEnd, written + comments)
      : spliced(source, colon, end, written);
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
