import { isCollection, isMap, isNode, isPair, isScalar, isSeq, Scalar, stringify, type YAMLSeq } from "yaml";
import { contentsOf, onlyComments, pairIn, startOf, style } from "./in-yaml.js";
import { endOfText, indentAt, spliced } from "./text-lines.js";

/** A text, or texts by their keys. */
export type ItemValue = string | Readonly<Record<string, string>>;

/** A new item, or the one that is now at the index `from` with a new text, or new texts for some of its keys. */
export type ListItem = { readonly added: ItemValue } | { readonly from: number; readonly changes: ItemValue };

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

/** Where a node's own text ends. The library's range will not do, as it includes the comments after a block. */
function endOf(source: string, node: unknown): number {
  if (isPair(node)) return endOf(source, node.value ?? node.key);
  if (isCollection(node) && !node.flow) return endOf(source, node.items.at(-1));
  return source.slice(0, (isNode(node) && node.range?.[1]) || 0).trimEnd().length;
}

/** Writes a string as YAML that is also valid between brackets, in the kind of quotes that the old value had. */
function scalar(value: string, type?: Scalar["type"]): string {
  if (type === Scalar.QUOTE_DOUBLE || /\p{Cc}/u.test(value)) return JSON.stringify(value);
  if (type === Scalar.QUOTE_SINGLE) return `'${value.replaceAll("'", "''")}'`;
  return stringify([value], { ...style, collectionStyle: "flow" })
    .trim()
    .slice(1, -1);
}

/** Each item moves with its `lead` of line breaks, comments and dash, and with the `trail` of comments that follow it. */
function rearranged(source: string, list: YAMLSeq, start: number, items: readonly ListItem[]): string {
  if (items.length === list.items.length && items.every((item, index) => "from" in item && item.from === index))
    return source;
  // A comment after the opening bracket is about the whole list.
  const head = { trail: /^[ \t]+#.*/.exec(source.slice(start))?.[0] ?? "" };
  let [at, above, finalComma] = [start + head.trail.length, head, ""];
  const written = list.items.map((node, index) => {
    const [from, to] = [startOf(node), endOf(source, node)];
    // A comment on a line of its own belongs to the item above only if it is indented further.
    const deeper = `\\n {${indentAt(source, from).length + 1},}#.*`;
    const [after = "", comma, trail = ""] =
      new RegExp(`^(\\s*,)?((?:[ \\t]+#.*|[ \\t]+(?=\\n))?(?:${deeper})*)`).exec(source.slice(to)) ?? [];
    const own = { lead: source.slice(at, from), text: source.slice(from, to), trail };
    // The comments of an item that is removed stay where they are.
    if (items.some((item) => "from" in item && item.from === index)) above = own;
    else above.trail += onlyComments(source, at, to + after.length);
    [at, finalComma] = [to + after.length, comma ? "," : ""];
    return own;
  });

  const last = list.items.at(-1);
  const indent = list.flow ? indentAt(source, startOf(last)) || "  " : indentAt(source, startOf(list));
  const isOneLine = list.flow && !source.slice(start, at).includes("\n") && !onlyComments(source, start, at);
  const keyIndent = list.flow || (isMap(last) && last.flow) ? undefined : `${indent}  `;
  const parts = items.map((item, index) => {
    const old = "from" in item ? written[item.from] : undefined;
    const { lead = list.flow ? "" : "- ", trail = "" } = old ?? {};
    const space = index > 0 ? " " : (/^ */.exec(written[0]?.lead ?? "")?.[0] ?? "");
    const before = lead.includes("\n") ? lead : (isOneLine ? space : `\n${indent}`) + lead.trimStart();
    const comma = list.flow && index < items.length - 1 ? "," : finalComma;
    return before + ("added" in item ? newItem(item.added, keyIndent) : old?.text) + comma + trail;
  });
  const rest = source.slice(at);
  // A comment would swallow the closing bracket.
  const closing = isOneLine || /^(\n|$)/.test(rest) ? rest : `\n${indent}${rest.trimStart()}`;
  return source.slice(0, start) + head.trail + parts.join("") + closing;
}

/** Writes a new item of a list. With `indent` each key gets a line, and without it the keys go between braces. */
function newItem(value: ItemValue, indent: string | undefined): string {
  if (typeof value === "string") return scalar(value);
  const pairs = Object.entries(value).map(([key, text]) => `${key}: ${scalar(text)}`);
  return indent === undefined ? `{${pairs.join(", ")}}` : pairs.join(`\n${indent}`);
}
