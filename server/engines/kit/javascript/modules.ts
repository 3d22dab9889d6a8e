// What a script exports, with `export` or through `module.exports`, and which calls it makes.

import type { CallExpression, Node, Program } from "@babel/types";
import { changesIn } from "./changes.js";
import { afterAll, blockScope, evaluate, scopeWith } from "./evaluate.js";
import { childrenOf, loopIn, nameOf, namesIn, nodesIn } from "./syntax-tree.js";
import type { ScriptObject, ScriptScope, ScriptValue } from "./values.js";
import { isArray, isObject, isUnknown, memberOf, unknown } from "./values.js";

export interface ScriptModule {
  readonly scope: ScriptScope;
  /** `module.exports`, or its exports by name. */
  readonly exports: ScriptValue;
}

export const defaultExportOf = (exports: ScriptValue): ScriptValue =>
  isObject(exports) && Object.hasOwn(exports, "default") ? exports.default : exports;

/** `required` gives the exports of what it imports. */
export function evaluateModule(
  program: Program | undefined,
  globals: ScriptScope,
  required: (source: string) => ScriptValue,
): ScriptModule {
  if (!program) return { scope: globals, exports: {} };
  const imported = (source: string, name: string): ScriptValue => {
    if (name === "*") return required(source);
    return name === "default" ? defaultExportOf(required(source)) : memberOf(required(source), name);
  };
  const own: ScriptObject = {
    require: (source) => (typeof source === "string" ? required(source) : unknown),
    module: { exports: {} },
    exports: {},
  };
  const outer: ScriptScope = (name) => (Object.hasOwn(own, name) ? own[name] : globals(name));
  const scope = afterAll(program.body, blockScope(program, outer, imported), changesIn(program));
  const named = program.body.flatMap((node): [string, ScriptValue][] => {
    if (node.type === "ExportDefaultDeclaration") return [["default", evaluate(node.declaration, scope)]];
    if (node.type === "ExportAllDeclaration")
      return [required(node.source.value)]
        .filter(isObject)
        .flatMap((all) => Object.entries(all).filter(([name]) => name !== "default"));
    if (node.type !== "ExportNamedDeclaration") return [];
    const { declaration, source, specifiers } = node;
    if (declaration) return namesIn(declaration).map((name) => [name, scope(name)]);
    return specifiers.map((one) => {
      const local = one.type === "ExportSpecifier" ? one.local.name : "*";
      return [nameOf(one.exported) ?? "", source ? imported(source.value, local) : scope(local)];
    });
  });
  const [whole, parts] = [memberOf(scope("module"), "exports"), scope("exports")];
  const assigned = isObject(whole) && isObject(parts) ? { ...parts, ...whole } : whole;
  return { scope, exports: named.length > 0 ? Object.fromEntries(named) : assigned };
}

export interface ScriptCall {
  readonly node: CallExpression;
  readonly scope: ScriptScope;
  /** False in a branch that is known not to be taken, and in a function that nothing uses. */
  readonly isMade: boolean;
}

/** Every call in a script, with the names that it sees. One in a loop over a known list comes once for each item. */
export function callsIn(program: Program | undefined, top: ScriptScope): ScriptCall[] {
  const calls: ScriptCall[] = [];
  let repeats = 0;
  const nodes = program ? nodesIn(program) : [];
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
  for (const statement of program?.body ?? []) visit(statement, (name) => top(name, statement.start ?? 0), true);
  return calls;
}

export const argumentsIn = ({ node, scope }: ScriptCall): ScriptValue[] =>
  node.arguments.map((one) => evaluate(one, scope));

/** The variables at a script's top. */
export const variablesOf = (program: Program | undefined, scope: ScriptScope): ScriptObject =>
  Object.fromEntries((program?.body ?? []).flatMap(namesIn).map((name) => [name, scope(name)]));
