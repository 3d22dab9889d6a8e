// The blog's own scripts as syntax trees, and what they come to in a build.

import type { CallExpression } from "@babel/types";
import { memo } from "../../../base/memo.js";
import type { Folder } from "../../engine.js";
import { evaluate } from "../../kit/javascript/evaluate.js";
import { isLibrary, readScript } from "../../kit/javascript/literals.js";
import type { ScriptModule } from "../../kit/javascript/modules.js";
import { evaluateModule, withScriptEndings } from "../../kit/javascript/modules.js";
import { importsIn, nameOf, nodesIn } from "../../kit/javascript/syntax-tree.js";
import type { Code, ScriptObject, ScriptScope, ScriptValue } from "../../kit/javascript/values.js";
import { globalScope, isObject, isUnknown, partlyKnown, unknown } from "../../kit/javascript/values.js";
import { libraries, usualNames } from "./libraries.js";

export interface AstroModule extends ScriptModule {
  /** What follows the script in a component. */
  readonly template: string;
  /** The file of the blog's own that an import names. */
  moduleAt(path: string): AstroModule | undefined;
  /** The module's scope when `standIns` take the place of the names that Astro provides. */
  scopeWith(standIns: ScriptObject): ScriptScope;
}

const env = { PROD: true, DEV: false, MODE: "production", NODE_ENV: "production" };
const inProduction: ScriptObject = {
  ...usualNames,
  "import.meta": partlyKnown({ env: partlyKnown(env) }),
  process: partlyKnown({ env: partlyKnown({ NODE_ENV: env.NODE_ENV }) }),
  Promise: partlyKnown({ all: (values) => values, resolve: (value) => value }),
};

export type AstroModules = (file: string) => AstroModule | undefined;

/**
 * Turns a condition round a page's only `<Content />` into a statement that ends the page's script when the content
 * would not be shown.
 */
function guardIn(template: string): string {
  const [, test, otherwise] =
    /\{((?:[\w\s.!=&|]|\?\.|"\w*"|'\w*')+?)(?:&&|\?|(\?(?!\.)[^{}:]*:))\s*\(?\s*<Content\b/.exec(template) ?? [];
  return test && template.split("<Content").length === 2 ? `\n;if (${otherwise ? "" : "!"}(${test})) return;` : "";
}

/** A file is parsed when it is first needed, and gives nothing if it is not valid. */
export function modulesOf(folder: Folder, filesMeantBy: (path: string, from: string) => string[]): AstroModules {
  function parse(file: string): AstroModule | undefined {
    const text = folder.readConfig(file) ?? "";
    const isComponent = file.endsWith(".astro");
    const [script = "", source = ""] = (isComponent ? /^.*?^---(.*?)^---/ms.exec(text) : [text, text]) ?? [];
    const template = text.slice(script.length);
    const parsed = readScript(isComponent ? `${file}.ts` : file, source + guardIn(template));
    if (parsed.problems.length > 0) return undefined;
    function moduleAt(path: string): AstroModule | undefined {
      const found = filesMeantBy(path.replace(/\.js$/, ""), file)
        .flatMap(withScriptEndings)
        .find((one) => /\.(astro|m?[jt]s)$/.test(one) && folder.isListed(one));
      return found === undefined || isLibrary(folder.readConfig(found)) ? undefined : moduleOf(found);
    }
    const evaluated = (standIns: ScriptObject): ScriptModule =>
      evaluateModule(parsed, globalScope({ ...inProduction, ...standIns }), (path) => {
        if (path === "astro:content") return { ...libraries.get(path), ...standIns };
        const exports = libraries.get(path) ?? moduleAt(path)?.exports;
        // What a module of the blog re-exports from a package is not found, so its exports are only partly known.
        return isObject(exports) && !libraries.has(path) ? partlyKnown(exports) : (exports ?? unknown);
      });
    return { ...evaluated({}), template, moduleAt, scopeWith: (standIns) => evaluated(standIns).scope };
  }
  const known = new Map<string, AstroModule | undefined>();
  // Files may import each other, so one that is still being read is marked and passed over.
  const moduleOf: AstroModules = (file) =>
    (known.has(file) ? known : known.set(file, undefined).set(file, parse(file))).get(file);
  return moduleOf;
}

/** A component, and those that it is made of. */
export function componentsOf(top: AstroModule): AstroModule[] {
  const components = new Set([top]);
  for (const module of components)
    for (const [, { path }] of importsIn(module.node))
      components.add((path.endsWith(".astro") && module.moduleAt(path)) || top);
  return [...components];
}

/** The code of a function of the blog's own, also where a call such as `memoize(…)` wraps it. */
export function codeOf(value: ScriptValue): Code | undefined {
  if (typeof value === "function") return value.code;
  return isUnknown(value) && value.call && wrapsFunction(value.call.name) ? codeOf(value.call.given[0]) : undefined;
}

export const wrapsFunction = (name: string): boolean => /memo|cache|once/i.test(name);

/** `top`, and the blog's own functions that it uses. */
export function reachedFrom(top: Code): Code[] {
  const reached = new Map([[top.node, top]]);
  for (const { node: whole, scope } of reached.values())
    for (const node of nodesIn(whole)) {
      const called =
        node.type === "Identifier" || node.type === "MemberExpression" ? codeOf(evaluate(node, scope)) : undefined;
      if (called && !reached.has(called.node)) reached.set(called.node, called);
    }
  return [...reached.values()];
}

export const callsIn = ({ node: whole, scope }: Code): (Code & { readonly node: CallExpression })[] =>
  nodesIn(whole).flatMap((node) => (node.type === "CallExpression" ? { node, scope } : []));

export const isCallOf =
  (name: RegExp) =>
  ({ node }: { node: CallExpression }): boolean =>
    name.test(nameOf(node.callee) ?? "");

/** The keys that it may read: the names after a dot, those that it destructures or tests, and the words in its strings. */
export const keysMentionedBy = memo((top: Code): string[] => {
  const keys = reachedFrom(top)
    .flatMap(({ node }) => nodesIn(node))
    .flatMap((node) => {
      if (node.type === "ObjectPattern")
        return node.properties.flatMap((one) => (one.type === "ObjectProperty" && nameOf(one.key)) || []);
      if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression")
        return nameOf(node.property) ?? [];
      if (node.type === "Identifier") return "params" in top.node ? [] : node.name;
      return node.type === "StringLiteral" ? node.value.split(".") : [];
    });
  return [...new Set(keys)];
});
