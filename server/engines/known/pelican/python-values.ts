// The value of a Python expression, where it can be told without running anything.
import { posix } from "node:path";
import { isList, isMapping, type Value } from "../../../content/metadata/values.js";
import { formatted, stringValue } from "./python-strings.js";

export type PythonNode = ReturnType<typeof import("@lezer/python").parser.parse>["topNode"];

export interface PythonScope {
  readonly source: string;
  valueOf(name: string): Value | undefined;
  /** Called for each part that only running could tell. Inside a list or a dictionary, such a part is null. */
  noteCode(): void;
}

const deepest = 40;
const longest = 100_000;
const punctuation = new Set(["(", ")", "[", "]", "{", "}", ",", ".", "Comment", "TypeDef"]);

export function partsOf(node: PythonNode): PythonNode[] {
  const parts: PythonNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling)
    if (!punctuation.has(child.name)) parts.push(child);
  return parts;
}

const isText = (value: Value | undefined): value is string => typeof value === "string";
const printed = (value: Value | undefined): string | undefined =>
  isText(value) || typeof value === "number" ? String(value) : undefined;

/** `a + b`, and `a | b` for dictionaries. */
export function sum(left: Value | undefined, right: Value | undefined): Value | undefined {
  if (isMapping(left) && isMapping(right)) return { ...left, ...right };
  if (isText(left) && isText(right)) return left + right;
  return isList(left) && isList(right) ? [...left, ...right] : undefined;
}

export function expressionValue(top: PythonNode | undefined, names: PythonScope): Value | undefined {
  const textOf = (node: PythonNode | undefined): string => (node ? names.source.slice(node.from, node.to) : "");
  let size = 0;

  function read(node: PythonNode | undefined, depth: number): Value | undefined {
    const value =
      node && depth < deepest && size < longest ? evaluate(node, (part) => read(part, depth + 1)) : undefined;
    // Names that each hold the one before twice would otherwise grow without bound.
    if (node?.name === "VariableName") size += JSON.stringify(value ?? null).length;
    if (value === undefined) names.noteCode();
    return value;
  }

  function evaluate(node: PythonNode, inner: (part: PythonNode | undefined) => Value | undefined): Value | undefined {
    const parts = partsOf(node);
    const [first, second, third] = parts;
    switch (node.name) {
      case "String":
        return stringValue(textOf(node));
      case "FormatString":
        return formatted(stringValue(textOf(node)), (name) => {
          size += printed(names.valueOf(name))?.length ?? 0;
          return size < longest ? printed(names.valueOf(name)) : undefined;
        });
      case "ContinuedString":
        return parts.map(inner).reduce(sum, "");
      case "Number":
      case "UnaryExpression":
        return [Number(textOf(node))].find(Number.isFinite);
      case "Boolean":
        return textOf(node) === "True";
      case "None":
        return null;
      case "VariableName":
        return names.valueOf(textOf(node));
      case "ParenthesizedExpression":
        return inner(first);
      case "ArrayExpression":
      case "TupleExpression":
      case "SetExpression":
        return parts.map((part) => inner(part) ?? null);
      case "DictionaryExpression":
        return Object.fromEntries(
          parts.flatMap((part, index): [string, Value][] => {
            if (part.name === ":") return [[String(inner(parts[index - 1])), inner(parts[index + 1]) ?? null]];
            return part.name === "**" ? Object.entries([inner(parts[index + 1])].find(isMapping) ?? {}) : [];
          }),
        );
      case "BinaryExpression":
        return binary(inner(first), textOf(second), inner(third));
      case "CallExpression":
        return first && second && call(first, partsOf(second), inner);
      default:
        return undefined;
    }
  }

  function call(
    callee: PythonNode,
    args: readonly PythonNode[],
    inner: (part: PythonNode | undefined) => Value | undefined,
  ): Value | undefined {
    const name = textOf(callee);
    const keywords = (): [string, Value][] =>
      args.flatMap((arg, index): [string, Value][] =>
        arg.name === "AssignOp" ? [[textOf(args[index - 1]), inner(args[index + 1]) ?? null]] : [],
      );
    if (name === "dict" && (args.length === 0 || args[1]?.name === "AssignOp")) return Object.fromEntries(keywords());
    // The environment is not read, so such a setting has its fallback.
    if (/^(os\.)?(getenv|environ\.get)$/.test(name)) return inner(args[1]);
    if (name !== "os.path.join") return undefined;
    const paths = args.map(inner);
    return paths.every(isText) ? posix.join(...paths) : undefined;
  }

  return read(top, 0);
}

function binary(left: Value | undefined, operator: string, right: Value | undefined): Value | undefined {
  if (operator === "or") return left || right;
  if (operator !== "%") return operator === "+" || operator === "|" ? sum(left, right) : undefined;
  const fields = (isList(right) ? right : [right]).map(printed);
  return isText(left) && !fields.includes(undefined) ? left.replace(/%[sd]/g, () => fields.shift() ?? "") : undefined;
}
