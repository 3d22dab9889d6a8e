// The blog's own scripts as syntax trees: where a name is defined, and what an expression is worth in a build.
import type { CallExpression, Node, Program } from "@babel/types";
import { memo } from "../../../base/memo.js";
import type { Folder } from "../../engine.js";
import { nameOf, nodesIn, readScript } from "../../kit/javascript-literals.js";
import {
  callValue,
  evaluate,
  globalScope,
  memberOf,
  moduleScope,
  namesIn,
  partlyKnown,
  type ScriptScope,
  type ScriptValue,
  scopeWith,
  unknown,
  withEveryKey,
} from "../../kit/script-values.js";
import type { AstroConfig } from "./config.js";
import { libraries, usualNames } from "./libraries.js";

export interface AstroModule {
  readonly program: Program;
  readonly scope: ScriptScope;
  /** The text of its script, to which the nodes' offsets refer. */
  readonly source: string;
  /** What follows the script in a component. */
  readonly template: string;
  /** The file of the blog's own that an import names. */
  moduleAt(path: string): AstroModule | undefined;
}

/** A node with the place where it stands. */
export interface Code {
  readonly node: Node;
  readonly module: AstroModule;
  /** The arguments of the calls through which it was reached. */
  readonly calls?: ReadonlyMap<Node, readonly Code[]>;
}

export const at = (code: Code, node: Node): Code => ({ ...code, node });

const env = { PROD: true, DEV: false, MODE: "production", NODE_ENV: "production" };
export const inProduction = globalScope({
  ...usualNames,
  "import.meta": partlyKnown({ env: partlyKnown(env) }),
  process: partlyKnown({ env: partlyKnown({ NODE_ENV: env.NODE_ENV }) }),
  Promise: partlyKnown({ all: (values) => values, resolve: (value) => value }),
});

/** The script or component that an import in the file `from` names. */
const importedFile = (folder: Folder, config: AstroConfig, path: string, from: string): string | undefined =>
  config
    .filesMeantBy(path.replace(/\.js$/, ""), from)
    .flatMap((one) => ["", ".ts", ".js", ".mjs", "/index.ts", "/index.js"].map((ending) => one + ending))
    .find((one) => /\.(astro|m?[jt]s)$/.test(one) && folder.isListed(one));

export type AstroModules = (file: string) => AstroModule | undefined;

/** A file is parsed when it is first needed, and gives nothing if it is not valid. */
export function modulesOf(folder: Folder, config: AstroConfig): AstroModules {
  const known = new Map<string, AstroModule | undefined>();
  function parse(file: string): AstroModule | undefined {
    const text = folder.readConfig(file) ?? "";
    const isComponent = file.endsWith(".astro");
    const [script = "", source = ""] = (isComponent ? /^.*?^---(.*?)^---/ms.exec(text) : [text, text]) ?? [];
    const { program } = readScript(isComponent ? `${file}.ts` : file, source);
    if (!program) return undefined;
    const module: AstroModule = {
      program,
      source,
      template: text.slice(script.length),
      scope: moduleScope(program, inProduction, (path, name) => importedValue(module, path, name)),
      moduleAt(path) {
        const found = importedFile(folder, config, path, file);
        return found === undefined ? undefined : moduleOf(found);
      },
    };
    return module;
  }
  const moduleOf: AstroModules = (file) => (known.has(file) ? known : known.set(file, parse(file))).get(file);
  return moduleOf;
}

export function importedValue(from: AstroModule, path: string, name: string): ScriptValue {
  const library = libraries.get(path);
  if (name === "*" && !library?.["*"]) return withEveryKey((key) => importedValue(from, path, key));
  if (library) return memberOf(library, name);
  const code = exportOf(from.moduleAt(path), name);
  return code ? valueInBuild(code) : unknown;
}

export function exportOf(
  module: AstroModule | undefined,
  name: string,
  seen = new Set<AstroModule>(),
): Code | undefined {
  if (!module || seen.has(module)) return undefined;
  const passedOn = (path: string, as: string): Code | undefined =>
    exportOf(module.moduleAt(path), as, new Set(seen).add(module));
  for (const statement of module.program.body) {
    if (statement.type === "ExportDefaultDeclaration" && name === "default")
      return { module, node: statement.declaration };
    if (statement.type !== "ExportNamedDeclaration") continue;
    const declared = statement.declaration && declarationIn([statement.declaration], name);
    if (declared) return { module, node: declared.id?.type === "Identifier" ? declared.id : declared };
    const one = statement.specifiers.find(({ exported }) => nameOf(exported) === name);
    if (one?.type === "ExportSpecifier")
      return statement.source ? passedOn(statement.source.value, one.local.name) : { module, node: one.local };
  }
  return module.program.body
    .map((one) => (one.type === "ExportAllDeclaration" ? passedOn(one.source.value, name) : undefined))
    .find(Boolean);
}

function declarationIn(statements: readonly Node[], name: string) {
  return statements
    .map((one) => ("declaration" in one && one.declaration) || one)
    .flatMap((one): Extract<Node, { type: "VariableDeclarator" | "FunctionDeclaration" }>[] =>
      one.type === "VariableDeclaration" ? one.declarations : one.type === "FunctionDeclaration" ? [one] : [],
    )
    .find(({ id }) => id && namesIn(id).includes(name));
}

const parentsIn = memo((program: Program) => {
  const parents = new Map<unknown, Node>();
  for (const node of nodesIn(program)) for (const child of Object.values(node).flat()) parents.set(child, node);
  return parents;
});

/** The nodes that it lies in, the innermost first. */
export function ancestorsOf({ node, module }: Code): Node[] {
  const parent = parentsIn(module.program).get(node);
  return parent ? [parent, ...ancestorsOf({ node: parent, module })] : [];
}

export const isFunction = (node: Node) =>
  node.type === "ArrowFunctionExpression" ||
  node.type === "FunctionExpression" ||
  node.type === "FunctionDeclaration" ||
  node.type === "ObjectMethod";

/** The parameters of a function, or the variable of a loop. */
function patternsOf(node: Node): readonly Node[] {
  if (node.type !== "ForOfStatement") return isFunction(node) ? node.params : [];
  return node.left.type === "VariableDeclaration" ? node.left.declarations.map(({ id }) => id) : [];
}

/** Where the name `code` is declared, and what it is first given. That of a destructured name is the whole. */
export function definitionOf(code: Code): { owner: Node; value: Code | undefined } | undefined {
  const { node, module } = code;
  if (node.type !== "Identifier") return undefined;
  for (const owner of ancestorsOf(code)) {
    const index = patternsOf(owner).findIndex((one) => namesIn(one).includes(node.name));
    if (index >= 0) return { owner, value: code.calls?.get(owner)?.[index] };
    if (owner.type !== "Program" && owner.type !== "BlockStatement") continue;
    const declared = declarationIn(owner.body, node.name);
    const value = declared?.type === "VariableDeclarator" ? declared.init : declared;
    if (declared) return { owner, value: value ? at(code, value) : undefined };
  }
  const value = importOf(module, node.name);
  return value && { owner: value.node, value };
}

/** What a module imports as `local`, or as the `member` of a namespace of that name. */
function importOf(module: AstroModule, local: string, member = "*"): Code | undefined {
  for (const statement of module.program.body) {
    if (statement.type !== "ImportDeclaration") continue;
    const one = statement.specifiers.find((specifier) => specifier.local.name === local);
    if (!one) continue;
    const name =
      one.type === "ImportSpecifier"
        ? nameOf(one.imported)
        : one.type === "ImportDefaultSpecifier"
          ? "default"
          : member;
    return exportOf(module.moduleAt(statement.source.value), name ?? "");
  }
  return undefined;
}

/** The function that `code` is or names, if it is one of the blog's own. */
export function functionAt(code: Code | undefined, hops = 0): Code | undefined {
  if (!code || hops > 20) return undefined;
  const { node } = code;
  if (isFunction(node)) return code;
  if (node.type === "TSSatisfiesExpression" || node.type === "TSAsExpression")
    return functionAt(at(code, node.expression), hops + 1);
  // A wrapper such as `memoize(…)` is taken to give what the function in it gives.
  if (node.type === "CallExpression" && /memo|cache|once/i.test(nameOf(node.callee) ?? "") && node.arguments[0])
    return functionAt(at(code, node.arguments[0]), hops + 1);
  if (node.type === "MemberExpression" && node.object.type === "Identifier")
    return functionAt(importOf(code.module, node.object.name, nameOf(node.property)), hops + 1);
  return functionAt(definitionOf(code)?.value, hops + 1);
}

/** `item` is what a loop or a callback around the code is at. */
export function valueInBuild(code: Code, item?: { readonly loop: Node; readonly value: ScriptValue }): ScriptValue {
  const scope = ancestorsOf(code).reduceRight((outer, owner): ScriptScope => {
    if (owner.type === "BlockStatement") return moduleScope(owner, outer);
    return patternsOf(owner).reduce((inner, pattern, i): ScriptScope => {
      const given = (): ScriptValue => {
        if (item?.loop === owner) return i === 0 ? item.value : unknown;
        const call = code.calls?.get(owner);
        return call ? call[i] && valueInBuild(call[i]) : unknown;
      };
      return (name) => (namesIn(pattern).includes(name) ? scopeWith(inner, pattern, given())(name) : inner(name));
    }, outer);
  }, code.module.scope);
  return evaluate(code.node, scope);
}

/** The function `code` with `item` as its only known argument. */
export const appliedTo = (code: Code): ((item: ScriptValue) => ScriptValue) => {
  let callee: ScriptValue;
  return (item) => {
    callee ??= valueInBuild(code);
    return callValue(callee, item, unknown, unknown);
  };
};

/** `top`, and the blog's own functions that it uses. */
export function reachedFrom(top: Code): Code[] {
  const reached = new Map([[top.node, top]]);
  for (const code of reached.values())
    for (const node of nodesIn(code.node)) {
      const called = functionAt(at(code, node));
      if (called && !reached.has(called.node)) reached.set(called.node, called);
    }
  return [...reached.values()];
}

export const callsIn = (code: Code): (Code & { readonly node: CallExpression })[] =>
  nodesIn(code.node).flatMap((node) => (node.type === "CallExpression" ? { ...code, node } : []));

export const sourceOf = ({ node, module }: Code): string =>
  module.source.slice(node.start ?? 0, node.end ?? 0).replace(/^[ \t]*\/\/.*/gm, "");

/** The keys that it may read: the names after a dot, those that it destructures or tests, and the words in its strings. */
export const keysMentionedBy = memo((top: Code): string[] => {
  const keys = reachedFrom(top)
    .flatMap(({ node }) => nodesIn(node))
    .flatMap((node) => {
      if (node.type === "ObjectPattern")
        return node.properties.flatMap((one) => (one.type === "ObjectProperty" && nameOf(one.key)) || []);
      if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression")
        return nameOf(node.property) ?? [];
      if (node.type === "Identifier") return isFunction(top.node) ? [] : node.name;
      return node.type === "StringLiteral" ? node.value.split(".") : [];
    });
  return [...new Set(keys)];
});
