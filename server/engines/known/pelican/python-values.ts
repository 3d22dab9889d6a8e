// The value of a Python expression, where it can be told without running anything.
import { posix } from "node:path";
import { isList, isMapping, type Value } from "../../../content/metadata/values.js";
import { formatted, stringValue } from "./python-strings.js";
import type { PythonNode } from "./python-syntax.js";

/** Gives undefined for what only running could tell. Inside a list or a dictionary, such a part is null. */
type ReadValue = (node: PythonNode | undefined) => Value | undefined;

const isText = (value: Value | undefined): value is string => typeof value === "string";
const printed = (value: Value | undefined): string | undefined =>
  isText(value) || typeof value === "number" ? String(value) : undefined;

/** `a + b`, and `a | b` for dictionaries. */
export function sum(left: Value | undefined, right: Value | undefined): Value | undefined {
  if (isMapping(left) && isMapping(right)) return { ...left, ...right };
  if (isText(left) && isText(right)) return left + right;
  return isList(left) && isList(right) ? [...left, ...right] : undefined;
}

/** `read` is asked for each of its parts, and for each name. */
export function expressionValue(node: PythonNode, read: ReadValue): Value | undefined {
  const { text, parts } = node;
  const [first, second, third] = parts;
  switch (node.type) {
    case "String":
      return stringValue(text);
    case "FormatString":
      return formatted(stringValue(text), (name) => printed(read({ ...node, type: "VariableName", text: name })));
    case "ContinuedString":
      return parts.map(read).reduce(sum, "");
    case "Number":
    case "UnaryExpression":
      return [Number(text)].find(Number.isFinite);
    case "Boolean":
      return text === "True";
    case "None":
      return null;
    case "ParenthesizedExpression":
      return read(first);
    case "ArrayExpression":
    case "TupleExpression":
    case "SetExpression":
      return parts.map((part) => read(part) ?? null);
    case "DictionaryExpression":
      return dictionary(parts, read);
    case "BinaryExpression":
      return binary(read(first), second?.text, read(third));
    case "CallExpression":
      return call(first?.text ?? "", second?.parts ?? [], read);
    default:
      return undefined;
  }
}

/** The dictionary that the parts of `{"a": 1, **b}` or of `dict(a=1)` make. */
function dictionary(parts: readonly PythonNode[], read: ReadValue): Value {
  const entries = parts.flatMap(({ text }, index): [string, Value][] => {
    const [key, value] = [parts[index - 1], parts[index + 1]];
    if (text === ":" || text === "=") return [[String(text === ":" ? read(key) : key?.text), read(value) ?? null]];
    return text === "**" ? Object.entries([read(value)].find(isMapping) ?? {}) : [];
  });
  return Object.fromEntries(entries);
}

function call(name: string, args: readonly PythonNode[], read: ReadValue): Value | undefined {
  if (name === "dict" && (args.length === 0 || args[1]?.text === "=")) return dictionary(args, read);
  // The environment is not read, so such a setting has its fallback.
  if (/^(os\.)?(getenv|environ\.get)$/.test(name)) return read(args[1]);
  const paths = args.map(read);
  return name === "os.path.join" && paths.every(isText) ? posix.join(...paths) : undefined;
}

function binary(left: Value | undefined, operator: string | undefined, right: Value | undefined): Value | undefined {
  if (operator === "or") return left || right;
  if (operator !== "%") return operator === "+" || operator === "|" ? sum(left, right) : undefined;
  const fields = (isList(right) ? right : [right]).map(printed);
  return isText(left) && !fields.includes(undefined) ? left.replace(/%[sd]/g, () => fields.shift() ?? "") : undefined;
}
