import type { Node } from "@babel/types";
import { memo } from "../../../base/memo.js";

const isNode = (value: unknown): value is Node => typeof value === "object" && value !== null && "type" in value;

export const childrenOf = (node: Node): Node[] => Object.values(node).flat().filter(isNode);

/** `top` and every node inside it, the outermost first. */
export function nodesIn(top: Node): Node[] {
  const nodes = [top];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

export function nameOf(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type === "StringLiteral" || node.type === "NumericLiteral") return String(node.value);
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression"
    ? nameOf(node.property)
    : undefined;
}

/** Where a node of each type has the parts that `namesIn` looks into. */
const namingParts: readonly (readonly [type: RegExp, key: RegExp])[] = [
  [/MemberExpression$/, /^object$/],
  [/^(Array|Object)(Pattern|Expression)$|^ObjectProperty$/, /^(elements|properties|value)$/],
  [/^AssignmentPattern$/, /^left$/],
  [/^(Logical|Conditional)Expression$/, /^(left|right|consequent|alternate)$/],
  [/^(RestElement|AwaitExpression|TS\w+Expression)$/, /^(argument|expression)$/],
  [/Declarat(ion|or)$/, /^(id|declarations?)$/],
];

/** The names that a pattern or a declaration brings in, or whose values an expression hands on. */
export const namesIn = memo((node: Node): string[] => {
  if (node.type === "Identifier") return [node.name];
  if (node.type === "ThisExpression") return ["this"];
  const keys = namingParts.find(([type]) => type.test(node.type))?.[1];
  return Object.entries(node)
    .flatMap(([key, part]) => (keys?.test(key) ? part : []))
    .filter(isNode)
    .flatMap(namesIn);
});

/** `for (const item of list)` or `list.forEach((item) => …)`. */
export type Loop = Readonly<Record<"list" | "item" | "body", Node>>;

export function loopIn(node: Node): Loop | undefined {
  if (node.type === "ForOfStatement") {
    const item = node.left.type === "VariableDeclaration" ? node.left.declarations[0]?.id : node.left;
    return item && { list: node.right, item, body: node.body };
  }
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression" || nameOf(node.callee) !== "forEach")
    return undefined;
  const [each] = node.arguments;
  if (each?.type !== "ArrowFunctionExpression" && each?.type !== "FunctionExpression") return undefined;
  return each.params[0] && { list: node.callee.object, item: each.params[0], body: each.body };
}

/** The path that something comes from, and its name there: `default`, `*` for all, or its own. */
export interface ScriptImport {
  readonly path: string;
  readonly name: string;
}

/** Each name that a script or a statement imports or passes on. */
export function importsIn(node: Node): [string, ScriptImport][] {
  if (node.type === "Program") return node.body.flatMap(importsIn);
  const path = "source" in node && node.source ? nameOf(node.source) : undefined;
  if (path === undefined) return [];
  if (node.type !== "ImportDeclaration" && node.type !== "ExportNamedDeclaration") return [["*", { path, name: "*" }]];
  return node.specifiers.map((one) => {
    const there = "imported" in one ? one.imported : one.type === "ExportSpecifier" ? one.local : undefined;
    const name = (there && nameOf(there)) ?? (one.type.includes("Default") ? "default" : "*");
    return [nameOf("exported" in one ? one.exported : one.local) ?? "", { path, name }];
  });
}
