import type { Node } from "@babel/types";

const isNode = (value: unknown): value is Node => typeof value === "object" && value !== null && "type" in value;

export const childrenOf = (node: Node): Node[] => Object.values(node).flat().filter(isNode);

/** The outermost first. */
export function nodesIn(top: Node): Node[] {
  const nodes = [top];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

export function nameOf(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type === "StringLiteral" || node.type === "NumericLiteral") return String(node.value);
  return node.type === "MemberExpression" ? nameOf(node.property) : undefined;
}
