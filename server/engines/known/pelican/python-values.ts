// The value of a Python expression, where it can be told without running anything.
import { posix } from "node:path";
import { isList, isMapping, type Value } from "../../../content/metadata/values.js";
import { formatted, stringValue } from "./python-strings.js";

export type PythonNode = ReturnType<typeof import("@lezer/python").parser.parse>["topNode"];

export interface PythonScope {
  textOf(node: PythonNode | undefined): string;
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

/** Statements whose bodies may or may not be run. */
export const branching = /^(If|Try|For|While|With)Statement$|^Body$/;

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
  const { textOf } = names;
  let [size, depth] = [0, 0];

  function read(node: PythonNode | undefined): Value | undefined {
    depth++;
    const value = node && depth <= deepest && size < longest ? evaluate(node) : undefined;
    depth--;
    // Names that each hold the one before twice would otherwise grow without bound.
    if (node?.name === "VariableName") size += JSON.stringify(value ?? null).length;
    if (value === undefined) names.noteCode();
    return value;
  }

  function evaluate(node: PythonNode): Value | undefined {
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
        return parts.map(read).reduce(sum, "");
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
        return read(first);
      case "ArrayExpression":
      case "TupleExpression":
      case "SetExpression":
        return parts.map((part) => read(part) ?? null);
      case "DictionaryExpression":
        return Object.fromEntries(
          parts.flatMap((part, index): [string, Value][] => {
            if (part.name === ":") return [[String(read(parts[index - 1])), read(parts[index + 1]) ?? null]];
            return part.name === "**" ? Object.entries([read(parts[index + 1])].find(isMapping) ?? {}) : [];
          }),
        );
      case "BinaryExpression":
        return binary(read(first), textOf(second), read(third));
      case "CallExpression":
        return first && second && call(first, partsOf(second));
      default:
        return undefined;
    }
  }

  function call(callee: PythonNode, args: readonly PythonNode[]): Value | undefined {
    const name = textOf(callee);
    const keywords = (): [string, Value][] =>
      args.flatMap((arg, index): [string, Value][] =>
        arg.name === "AssignOp" ? [[textOf(args[index - 1]), read(args[index + 1]) ?? null]] : [],
      );
    if (name === "dict" && (args.length === 0 || args[1]?.name === "AssignOp")) return Object.fromEntries(keywords());
    // The environment is not read, so such a setting has its fallback.
    if (/^(os\.)?(getenv|environ\.get)$/.test(name)) return read(args[1]);
    if (name !== "os.path.join") return undefined;
    const paths = args.map(read);
    return paths.every(isText) ? posix.join(...paths) : undefined;
  }

  return read(top);
}

function binary(left: Value | undefined, operator: string, right: Value | undefined): Value | undefined {
  if (operator === "or") return left || right;
  if (operator !== "%") return operator === "+" || operator === "|" ? sum(left, right) : undefined;
  const fields = (isList(right) ? right : [right]).map(printed);
  return isText(left) && !fields.includes(undefined) ? left.replace(/%[sd]/g, () => fields.shift() ?? "") : undefined;
}
