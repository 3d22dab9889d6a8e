// Where a formula and the functions that it names are written.
import { posix } from "node:path";
import type { Node } from "@babel/types";
import type { Probe } from "../engine.js";
import { nameOf, parseScript } from "../shared/javascript-literals.js";
import type { Formula } from "./formula.js";

export interface Module {
  /** The outermost first. */
  readonly nodes: readonly Node[];
  /** One of its variables, or of a file of the blog's that it imports the name from. */
  find(name: string): Formula | undefined;
}

/** The path in the `import` or `require` that gives `name`. */
function importedFrom(node: Node, name: string): string | undefined {
  if (node.type === "ImportDeclaration")
    return node.specifiers.some(({ local }) => local.name === name) ? node.source.value : undefined;
  if (node.type !== "VariableDeclarator" || !isRequire(node.init)) return undefined;
  const names =
    node.id.type === "ObjectPattern" ? node.id.properties.map((one) => "key" in one && nameOf(one.key)) : [];
  const [path] = node.init.arguments;
  return path && [...names, nameOf(node.id)].includes(name) ? nameOf(path) : undefined;
}

const isRequire = (node: Node | null | undefined): node is Extract<Node, { type: "CallExpression" }> =>
  node?.type === "CallExpression" && nameOf(node.callee) === "require";

/** A text that is not JavaScript gives an empty module. Without `folder`, no import is followed. */
export function readModule(file: string, text: string, folder?: Probe, depth = 0): Module {
  let parsed: ReturnType<typeof parseScript>;
  try {
    parsed = parseScript(file, text);
  } catch {
    return { nodes: [], find: () => undefined };
  }
  const { nodes, variables } = parsed;
  const known = new Map<string, Formula | undefined>();

  function imported(name: string): Formula | undefined {
    const path = nodes.map((node) => importedFrom(node, name)).find(Boolean);
    const stem = path?.startsWith(".") && depth < 3 && posix.join(posix.dirname(file), path);
    if (!stem || stem.startsWith("..")) return undefined;
    const found = [stem, `${stem}.js`, `${stem}/index.js`].find((one) => /\.[cm]?js$/.test(one) && folder?.has(one));
    return found ? readModule(found, folder?.readConfig(found) ?? "", folder, depth + 1).find(name) : undefined;
  }
  function find(name: string): Formula | undefined {
    const node = variables.get(name);
    if (!known.has(name)) known.set(name, node && !isRequire(node) ? { node, find } : imported(name));
    return known.get(name);
  }
  return { nodes, find };
}

/** The value of the outermost property of that name. */
export function propertyIn({ nodes, find }: Module, key: string): Formula | undefined {
  for (const node of nodes) {
    if (node.type === "ObjectMethod" && nameOf(node.key) === key) return { node, find };
    if (node.type === "ObjectProperty" && nameOf(node.key) === key) return { node: node.value, find };
  }
  return undefined;
}
