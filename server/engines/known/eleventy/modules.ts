// A site's own JavaScript files and what each exports. They are read, never run.
import { posix } from "node:path";
import type { Node } from "@babel/types";
import { type Problem, warningAt } from "../../../content/problem.js";
import { parentOf } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { nameOf, nodesIn, readConfigScript, type Script } from "../../kit/javascript-literals.js";
import {
  chosen,
  evaluate,
  globalScope,
  isObject,
  isUnknown,
  memberOf,
  moduleScope,
  partlyKnown,
  type ScriptFunction,
  type ScriptObject,
  type ScriptScope,
  type ScriptValue,
  scopeAfter,
  unknown,
} from "../../kit/script-values.js";
import { eleventySlug, eleventySlugify } from "../../syntax/liquid/slugs.js";
import { tidyPath } from "./paths.js";

export interface EleventyModule {
  readonly file: string;
  readonly script: Script;
  readonly scope: ScriptScope;
  /** `module.exports`, or its exports by name. */
  readonly exports: ScriptValue;
  /** The site's own scripts that it imports. */
  readonly imports: ReadonlyMap<string, EleventyModule>;
}

export interface EleventyModules {
  /** `script` saves parsing the file again. */
  moduleAt(file: string, script?: Script): EleventyModule;
  /** The faults of the files that have been asked for. */
  readonly problems: readonly Problem[];
}

const textFunction =
  (change: (...texts: string[]) => string, most = 1): ScriptFunction =>
  (...given) =>
    given.length <= most && given.every((one) => typeof one === "string") ? change(...given) : unknown;

const nodePath = partlyKnown({ join: textFunction(posix.join, Number.POSITIVE_INFINITY) });

/** A date stands as its milliseconds. */
const timeOf: ScriptFunction = (...given) => {
  const [time] = given;
  if (given.length === 0) return Date.now();
  if (given.length > 1 || isUnknown(time)) return unknown;
  return typeof time === "number" ? time : Date.parse(String(time));
};

/** As in the build that makes the public site. */
const buildScope = globalScope({
  process: partlyKnown({ env: partlyKnown({ ELEVENTY_RUN_MODE: "build", NODE_ENV: "production" }) }),
  "this.slug": textFunction(eleventySlug),
  "this.slugify": textFunction(eleventySlugify),
  Date: partlyKnown({ new: timeOf, now: timeOf, parse: timeOf }),
  module: { exports: {} },
  exports: {},
});

export const defaultExportOf = (exports: ScriptValue): ScriptValue =>
  isObject(exports) && Object.hasOwn(exports, "default") ? exports.default : exports;

const publishedScript = (file: string): string =>
  `${file} is not read, because the site also publishes it; if it hides any template, move that code to a file of its own`;

export function readModules(folder: Folder, isPublished: (file: string) => boolean): EleventyModules {
  const problems: Problem[] = [];
  const known = new Map<string, EleventyModule | undefined>();
  function read(file: string): Script {
    const script = readConfigScript(file, folder.readConfig(file));
    problems.push(...script.problems);
    return script;
  }
  function moduleAt(file: string, script = known.get(file)?.script ?? read(file)): EleventyModule {
    const earlier = known.get(file);
    if (earlier) return earlier;
    // Files may import each other, so one that is still being read is marked and passed over.
    known.set(file, undefined);
    const imports = sourcesIn(script).flatMap((source): [string, EleventyModule][] => {
      const found = ["", ".js", ".cjs", ".mjs", ".ts", "/index.js"]
        .map((end) => tidyPath(parentOf(file), source + end))
        .find((one) => /\.[cm]?[jt]s$/.test(one) && !one.startsWith("../") && folder.has(one));
      if (!found || (known.has(found) && !known.get(found))) return [];
      if (!known.has(found) && isPublished(found)) {
        problems.push({ file, ...warningAt(1, publishedScript(found)) });
        return [];
      }
      return [[source, moduleAt(found)]];
    });
    const module = moduleOf(file, script, new Map(imports));
    known.set(file, module);
    return module;
  }
  return { moduleAt, problems };
}

/** The relative paths that a script imports or requires. */
function sourcesIn({ program }: Script): string[] {
  return (program ? nodesIn(program) : []).flatMap((node) => {
    const isImport =
      node.type === "CallExpression" && (node.callee.type === "Import" || nameOf(node.callee) === "require");
    const source = isImport ? node.arguments[0] : "source" in node ? node.source : undefined;
    return source?.type === "StringLiteral" && source.value.startsWith(".") ? [source.value] : [];
  });
}

export function moduleOf(file: string, script: Script, imports: EleventyModule["imports"] = new Map()): EleventyModule {
  const { program } = script;
  if (!program) return { file, script, scope: buildScope, exports: {}, imports };
  // A `slugify` of the site's own or from a package can seldom be read, so each is taken for Eleventy's.
  for (const node of nodesIn(program))
    if (node.type === "CallExpression" && /^slug(ify)?$/.test(nameOf(node.callee) ?? ""))
      node.callee = { type: "Identifier", name: `this.${nameOf(node.callee)}` };
  const required: ScriptFunction = (source) => {
    if (source === "path" || source === "node:path") return nodePath;

    return imports.get(String(source))?.exports ?? unknown;
  };
  const imported = (source: string, name: string): ScriptValue => {
    if (name === "*") return required(source);
    return name === "default" ? defaultExportOf(required(source)) : memberOf(required(source), name);
  };
  const outer: ScriptScope = (name) => (name === "require" ? required : buildScope(name));
  const scope = program.body.reduce(afterStatement, moduleScope(program, outer, imported));
  const named = program.body.flatMap((node): [string, ScriptValue][] => {
    if (node.type === "ExportDefaultDeclaration") return [["default", evaluate(node.declaration, scope)]];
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
  return { file, script, scope, exports: named.length > 0 ? Object.fromEntries(named) : assigned, imports };
}

function namesDeclaredBy(node: Node): string[] {
  const declared =
    node.type === "VariableDeclaration" ? node.declarations : node.type === "FunctionDeclaration" ? [node] : [];
  return declared.flatMap(({ id }) => (id?.type === "Identifier" ? [id.name] : []));
}

/** The variables at a script's top, which are the data of JavaScript front matter. */
export const variablesOf = ({ script, scope }: EleventyModule): ScriptObject =>
  Object.fromEntries((script.program?.body ?? []).flatMap(namesDeclaredBy).map((name) => [name, scope(name)]));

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

/** One of two values, of which only running `test` could tell. Objects are compared key by key. */
export function either(test: ScriptValue, one: ScriptValue, other: ScriptValue): ScriptValue {
  if (one === other) return one;
  if (!isObject(one) || !isObject(other)) return chosen(test, (holds) => (holds ? one : other));
  const keys = Object.keys({ ...one, ...other });
  return Object.fromEntries(keys.map((key) => [key, either(test, memberOf(one, key), memberOf(other, key))]));
}
