// What a script exports, with `export` or through `module.exports`.

import type { Node, Program } from "@babel/types";
import { evaluate, moduleScope, namesDeclaredBy, scopeAfter } from "./evaluate.js";
import { nameOf } from "./syntax-tree.js";
import type { ScriptObject, ScriptScope, ScriptValue } from "./values.js";
import { either, isObject, isUnknown, memberOf, unknown } from "./values.js";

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
  const own: ScriptObject = { require: (source) => required(String(source)), module: { exports: {} }, exports: {} };
  const outer: ScriptScope = (name) => (Object.hasOwn(own, name) ? own[name] : globals(name));
  const scope = program.body.reduce(afterStatement, moduleScope(program, outer, imported));
  const named = program.body.flatMap((node): [string, ScriptValue][] => {
    if (node.type === "ExportDefaultDeclaration") return [["default", evaluate(node.declaration, scope)]];
    if (node.type === "ExportAllDeclaration")
      return [required(node.source.value)]
        .filter(isObject)
        .flatMap((all) => Object.entries(all).filter(([name]) => name !== "default"));
    if (node.type !== "ExportNamedDeclaration") return [];
    const { declaration, source, specifiers } = node;
    if (declaration) return namesDeclaredBy(declaration).map((name) => [name, scope(name)]);
    return specifiers.map((one) => {
      const local = one.type === "ExportSpecifier" ? one.local.name : "*";
      return [nameOf(one.exported) ?? "", source ? imported(source.value, local) : scope(local)];
    });
  });
  const [whole, parts] = [memberOf(scope("module"), "exports"), scope("exports")];
  const assigned = isObject(whole) && isObject(parts) ? { ...parts, ...whole } : whole;
  return { scope, exports: named.length > 0 ? Object.fromEntries(named) : assigned };
}

/** Follows the assignments at a script's top. */
function afterStatement(scope: ScriptScope, node: Node): ScriptScope {
  if (node.type === "BlockStatement") return node.body.reduce(afterStatement, scope);
  // An object that is added to later has no one value, so it is followed from where it starts.
  if (node.type === "VariableDeclaration")
    return node.declarations.reduce(
      (inner, { id, init }) =>
        init?.type === "ObjectExpression" ? scopeAfter(inner, id, evaluate(init, inner)) : inner,
      scope,
    );
  if (node.type === "IfStatement") {
    const test = evaluate(node.test, scope);
    const [one, other] = [
      afterStatement(scope, node.consequent),
      node.alternate ? afterStatement(scope, node.alternate) : scope,
    ];
    const known = new Map<string, ScriptValue>();
    if (!isUnknown(test)) return test ? one : other;
    return (name) => (known.has(name) ? known : known.set(name, either(test, one(name), other(name)))).get(name);
  }
  if (node.type !== "ExpressionStatement" || node.expression.type !== "AssignmentExpression") return scope;
  const { operator, left, right } = node.expression;
  return scopeAfter(scope, left, operator === "=" ? evaluate(right, scope) : unknown);
}
