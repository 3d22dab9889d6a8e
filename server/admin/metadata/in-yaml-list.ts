import { isCollection, isMap, isNode, isPair, isScalar, isSeq, Scalar, stringify, type YAMLSeq } from "yaml";
import { contentsOf, pairIn, startOf, style } from "./in-yaml.js";
import { endOfText, spliced } from "./written-value.js";
import { indentAt, onlyComments } from "./yaml-comments.js";

/** A text, or texts by their keys. */
export type ItemValue = string | Readonly<Record<string, string>>;

/** A new item, or the one that is now at the index `from` with a new text, or new texts for some of its keys. */
export type ListItem = { readonly added: ItemValue } | { readonly from: number; readonly changes: ItemValue };

/** An item as it is written, in the parts that move with it. */
interface WrittenItem {
  /** What comes before it: line breaks, comments and its dash. */
  readonly lead: string;
  readonly text: string;
  /** The comments that follow it. */
  readonly trail: string;
  /** What is left when it is removed. */
  readonly comments: string;
}

/**
 * Makes a list consist of `items`. Each that stays keeps its comments, its other keys and its form. Undefined if the key
 * does not hold a list with items, or a value to be changed is written elsewhere and only named here.
 */
export function withYamlItems(source: string, key: string, items: readonly ListItem[]): string | undefined {
  let text = source;
  for (const item of items) {
    if ("added" in item) continue;
    const { from, changes } = item;
    for (const [inner, value] of Object.entries(typeof changes === "string" ? { changes } : changes)) {
      const written = listIn(text, key)?.list.items[from];
      const node = typeof changes === "string" ? written : pairIn(written, inner)?.value;
      if (!isScalar(node)) return undefined;
      const [start, end] = [startOf(node), endOf(text, node)];
      text = spliced(text, start, end, scalar(value, node.type) + onlyComments(text, start, end));
    }
  }
  const found = listIn(text, key);
  return found && rearranged(text, found.list, found.start, items);
}

/** `start` is past the opening bracket, or at the end of the key's line. */
function listIn(source: string, key: string): { list: YAMLSeq; start: number } | undefined {
  const { key: name, value: list } = pairIn(contentsOf(source), key) ?? {};
  if (!isSeq(list) || list.items.length === 0) return undefined;
  return { list, start: list.flow ? startOf(list) + 1 : endOfText(source, startOf(name)) };
}

/** The library counts the comments after a block as a part of it. */
function endOf(source: string, node: unknown): number {
  if (isPair(node)) return endOf(source, node.value ?? node.key);
  if (isCollection(node) && !node.flow) return endOf(source, node.items.at(-1));
  return source.slice(0, (isNode(node) && node.range?.[1]) || 0).trimEnd().length;
}

/** Fit to stand between brackets too, and in the quotes that the old value had. */
function scalar(value: string, type?: Scalar["type"]): string {
  if (type === Scalar.QUOTE_DOUBLE || /\p{Cc}/u.test(value)) return JSON.stringify(value);
  if (type === Scalar.QUOTE_SINGLE) return `'${value.replaceAll("'", "''")}'`;
  return stringify([value], { ...style, collectionStyle: "flow" })
    .trim()
    .slice(1, -1);
}

function rearranged(source: string, list: YAMLSeq, start: number, items: readonly ListItem[]): string {
  if (items.length === list.items.length && items.every((item, index) => "from" in item && item.from === index))
    return source;
  const last = list.items.at(-1);
  const indent = indentAt(source, startOf(last));
  // A comment after the opening bracket is about the whole list.
  const from = start + (/^[ \t]+#.*/.exec(source.slice(start))?.[0].length ?? 0);
  const { written, end, hasFinalComma } = writtenItems(source, list, from);
  const lastLead = written.at(-1)?.lead ?? "";
  const usualLead = list.flow ? (lastLead.includes("\n") ? `\n${indent}` : "") : `\n${indent}- `;

  let result = source.slice(0, from);
  let isInComment = from > start;
  const add = (text: string, isComment = false): void => {
    if (text === "") return;
    result += isInComment && !text.startsWith("\n") ? `\n${indent}  ${text.trimStart()}` : text;
    isInComment = isComment;
  };
  const kept = new Set(items.flatMap((item) => ("from" in item ? item.from : [])));
  const addCommentsOfRemoved = (first: number): void => {
    for (let index = first; index < written.length && !kept.has(index); index++)
      add(written[index]?.comments ?? "", true);
  };
  addCommentsOfRemoved(0);
  for (const [index, item] of items.entries()) {
    const old = "from" in item ? written[item.from] : undefined;
    const lead = old?.lead ?? usualLead;
    const comma = list.flow && (index < items.length - 1 || hasFinalComma) ? "," : "";
    const isInline = list.flow || (isMap(last) && last.flow);
    const text = "added" in item ? newItem(item.added, isInline ? undefined : `${indent}  `) : old?.text;
    const space = index > 0 ? " " : (/^ */.exec(written[0]?.lead ?? "")?.[0] ?? "");
    add(`${lead.includes("\n") ? lead : space + lead.trimStart()}${text}${comma}`);
    add(old?.trail ?? "", true);
    if ("from" in item) addCommentsOfRemoved(item.from + 1);
  }
  add(source.slice(end));
  return result;
}

function writtenItems(
  source: string,
  list: YAMLSeq,
  from: number,
): { written: WrittenItem[]; end: number; hasFinalComma: boolean } {
  const written: WrittenItem[] = [];
  let [at, hasFinalComma] = [from, false];
  for (const node of list.items) {
    const [start, end] = [startOf(node), endOf(source, node)];
    // A comment on a line of its own belongs to the item above only if it is indented further.
    const deeper = `\\n {${indentAt(source, start).length + 1},}#.*`;
    const [after = "", comma, trail = ""] =
      new RegExp(`^(\\s*,)?((?:[ \\t]+#.*|[ \\t]+(?=\\n))?(?:${deeper})*)`).exec(source.slice(end)) ?? [];
    const comments = onlyComments(source, at, end + after.length);
    written.push({ lead: source.slice(at, start), text: source.slice(start, end), trail, comments });
    [at, hasFinalComma] = [end + after.length, comma !== undefined];
  }
  return { written, end: at, hasFinalComma };
}

/** With `indent`, each key gets a line. */
function newItem(value: ItemValue, indent: string | undefined): string {
  if (typeof value === "string") return scalar(value);
  const pairs = Object.entries(value).map(([key, text]) => `${key}: ${scalar(text)}`);
  return indent === undefined ? `{${pairs.join(", ")}}` : pairs.join(`\n${indent}`);
}
