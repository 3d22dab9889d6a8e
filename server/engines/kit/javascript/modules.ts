// What a script exports, with `export` or through `module.exports`, and which calls it makes.

import type { CallExpression, Node, Program } from "@babel/types";
import { blockScope, evaluate, scopeAfter, scopeWith } from "./evaluate.js";
import { childrenOf, importsIn, loopIn, nameOf, namesIn, nodesIn, type ScriptImport } from "./syntax-tree.js";
import type { Code, ScriptObject, ScriptScope, ScriptValue } from "./values.js";
import { isArray, isObject, isUnknown, memberOf, unknown } from "./values.js";

export interface ScriptModule extends Code {
  readonly node: Program;
  /** `module.exports`, or its exports by name. */
  readonly exports: ScriptValue;
}

export const defaultExportOf = (exports: ScriptValue): ScriptValue =>
  isObject(exports) && Object.hasOwn(exports, "default") ? exports.default : exports;

/** The paths that an import may stand for, in the order in which bundlers try them. */
export const withScriptEndings = (path: string): string[] =>
  ["", "/index"].flatMap((name) => ["", ".js", ".mjs", ".cjs", ".ts", ".jsx", ".tsx"].map((end) => path + name + end));

/** No script can use this name. Under it, a scope has the text that its nodes' offsets refer to. */
const ownText = "import.text";

/** The source text of some code, without the lines that hold only a `//` comment. */
export const sourceOf = ({ node, scope }: Code): string =>
  String(scope(ownText))
    .slice(node.start ?? 0, node.end ?? 0)
    .replace(/^[ \t]*\/\/.*/gm, "");

/** `required` gives the exports of what it imports. */
export function evaluateModule(
  { program, text }: { program: Program; text: string },
  globals: ScriptScope,
  required: (source: string) => ScriptValue,
): ScriptModule {
  const imported = ({ path, name }: ScriptImport): ScriptValue => {
    if (name === "*") return required(path);
    return name === "default" ? defaultExportOf(required(path)) : memberOf(required(path), name);
  };
  const own: ScriptObject = {
    require: (source) => (typeof source === "string" ? required(source) : unknown),
    module: { exports: {} },
    exports: {},
    [ownText]: text,
  };
  const outer: ScriptScope = (name) => (Object.hasOwn(own, name) ? own[name] : globals(name));
  const scope = scopeAfter(program, outer, imported);
  const named = program.body.flatMap((node): [string, ScriptValue][] => {
    if (node.type === "ExportDefaultDeclaration") return [["default", evaluate(node.declaration, scope)]];
    if (node.type === "ExportAllDeclaration")
      return [required(node.source.value)]
        .filter(isObject)
        .flatMap((all) => Object.entries(all).filter(([name]) => name !== "default"));
    if (node.type !== "ExportNamedDeclaration") return [];
    if (node.source) return importsIn(node).map(([name, from]) => [name, imported(from)]);
    if (node.declaration) return namesIn(node).map((name) => [name, scope(name)]);
    return node.specifiers.map((one) => [nameOf(one.exported) ?? "", "local" in one ? scope(one.local.name) : unknown]);
  });
  const [whole, parts] = [memberOf(scope("module"), "exports"), scope("exports")];
  const assigned = isObject(whole) && isObject(parts) ? { ...parts, ...whole } : whole;
  return { node: program, scope, exports: named.length > 0 ? Object.fromEntries(named) : assigned };
}

export interface ScriptCall extends Code {
  readonly node: CallExpression;
  /** False in a branch that is known not to be taken, and in a function that nothing uses. */
  readonly isMade: boolean;
}

/** Every call in a script, with the names that it sees. One in a loop over a known list comes once for each item. */
export function callsIn({ node: program, scope: top }: ScriptModule): ScriptCall[] {
  const calls: ScriptCall[] = [];
  let repeats = 0;
  const nodes = nodesIn(program);
  const names = nodes.flatMap((node) =>
    node.type === "ExportNamedDeclaration" ? namesIn(node) : (nameOf(node) ?? []),
  );
  const exported = nodes.flatMap((node) => (node.type === "ExportDefaultDeclaration" ? node.declaration : []));
  function isUnused(node: Node): boolean {
    const isFunction = /Function/.test((node.type === "VariableDeclarator" ? node.init : node)?.type ?? "");
    const name = isFunction && /Declarat/.test(node.type) && !exported.some((one) => one === node) && namesIn(node)[0];
    return Boolean(name) && names.filter((one) => one === name).length === 1;
  }
  function visit(node: Node, scope: ScriptScope, isMade: boolean): void {
    const isOverKeys = node.type === "ForInStatement";
    const loop = loopIn(isOverKeys ? { ...node, type: "ForOfStatement", await: false } : node);
    const list = loop && evaluate(loop.list, scope);
    const items = isOverKeys && isObject(list) ? Object.keys(list) : list;
    if (loop && isArray(items) && repeats < 1000) {
      repeats += items.length;
      for (const item of items) visit(loop.body, scopeWith(scope, loop.item, item), isMade);
      return;
    }
    if (node.type === "CallExpression") calls.push({ node, scope, isMade });
    const test = node.type === "IfStatement" ? evaluate(node.test, scope) : unknown;
    const skipped = node.type === "IfStatement" && !isUnknown(test) && (test ? node.alternate : node.consequent);
    const given = "params" in node ? node.params : loop ? [loop.item] : [];
    const inner =
      node.type === "BlockStatement"
        ? blockScope(node, scope)
        : given.reduce((outer: ScriptScope, name: Node) => scopeWith(outer, name, unknown), scope);
    const isReached = isMade && !isUnused(node);
    for (const child of childrenOf(node)) visit(child, inner, isReached && child !== skipped);
  }
  for (const statement of program.body) visit(statement, (name) => top(name, statement.start ?? 0), true);
  return calls;
}

export const argumentsIn = ({ node, scope }: ScriptCall): ScriptValue[] =>
  node.arguments.map((one) => evaluate(one, scope));

/** The variables at a script's top. */
export const variablesOf = ({ node, scope }: ScriptModule): ScriptObject =>
  Object.fromEntries(node.body.flatMap(namesIn).map((name) => [name, scope(name)]));
