// A config that is JavaScript or TypeScript is parsed, never run. Its settings are taken as plain data.

import { createRequire } from "node:module";
import type { ParserPlugin } from "@babel/parser";
import type { Node, Program, Statement } from "@babel/types";
import once from "lodash/once.js";
import { reasonOf } from "../../../base/errors.js";
import { isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, type Problem } from "../../../content/problem.js";
import { evaluate, scopeAfter, scopeWith } from "./evaluate.js";
import { argumentsIn, callsIn, defaultExportOf, evaluateModule, variablesOf } from "./modules.js";
import { childrenOf, nameOf, nodesIn } from "./syntax-tree.js";
import type { Code, ScriptScope, ScriptValue } from "./values.js";
import { isArray, isPrimitive, isUnknown, unknown } from "./values.js";

const require = createRequire(import.meta.url);
const babel = (): typeof import("@babel/parser") => require("@babel/parser");

const unknownName: ScriptScope = () => unknown;
const deepest = 40;
const mostSteps = 200_000;

export interface Script {
  readonly text: string;
  /** Its syntax tree, which is empty if it is not valid. */
  readonly program: Program;
  /** What it exports by default or as `module.exports`. A wrapper such as `defineConfig({…})` or a function gives its object. */
  readonly exported: Mapping;
  /** The variables at its top. */
  readonly constants: Mapping;
  /** The arguments of each call of a function or method of that name. */
  callsOf(name: string): (readonly Value[])[];
  readonly problems: readonly Problem[];
}

/** The parser recovers from these errors, but no runtime would. Its other errors may apply only to a module. */
const fatalSlips = new Set(["MissingSemicolon", "DeclarationMissingInitializer"]);

function invalidScript(file: string, line: number, reason: string): Script {
  const problem = { file, ...errorAt(line, `this is not valid JavaScript (${reason}); correct it`) };
  return {
    text: "",
    program: babel().parse("").program,
    exported: {},
    constants: {},
    callsOf: () => [],
    problems: [problem],
  };
}

/** A copy of a library counts as a package, since following its hundreds of functions could take minutes. */
export const isLibrary = (text = ""): boolean => text.split(/\bfunction\b|=>/).length > 300;

/** Reads a script that is a whole file of settings, and so is invalid if it stops in the middle of a statement. */
export const readConfigScript = (file: string, text: string | undefined): Script => readScript(file, text, true);

export function readScript(file: string, text = "", isConfig = false): Script {
  let program: Program;
  try {
    const plugins: ParserPlugin[] = /\.[cm]?ts$/.test(file) ? ["typescript"] : ["typescript", "jsx"];
    const parsed = babel().parse(text, { sourceType: "unambiguous", errorRecovery: true, plugins });
    const slip = isConfig ? parsed.errors?.find(({ reasonCode }) => fatalSlips.has(reasonCode)) : undefined;
    if (slip) throw slip;
    program = parsed.program;
  } catch (error) {
    const line = Number(/\((\d+):\d+\)$/.exec(reasonOf(error))?.[1] ?? 1);
    return invalidScript(file, line, reasonOf(error));
  }

  const tangled = tangleIn(program);
  if (tangled)
    return invalidScript(file, tangled.loc?.start.line ?? 1, "it is too long or nested too deeply to be read");
  const last = program.body.at(-1);
  if (isConfig && last && text[(last.end ?? 0) - 1] !== ";" && isCutShort(last, program))
    return invalidScript(file, last.loc?.end.line ?? 1, "it stops in the middle of a statement");
  // The script is evaluated by itself, with its environment and all that it imports unknown.
  const alone = once(() => evaluateModule({ program, text }, unknownName, unknownName));
  const calls = once(() => callsIn(alone()));
  return {
    text,
    program,
    get exported() {
      const isNamed = program.body.some(({ type }) => type === "ExportNamedDeclaration");
      const { exports } = alone();
      return asMapping(isNamed && defaultExportOf(exports) === exports ? {} : defaultExportOf(exports));
    },
    get constants() {
      return Object.fromEntries(Object.entries(variablesOf(alone())).map(([name, value]) => [name, asData(value)]));
    },
    callsOf: (name) =>
      calls()
        .filter(({ node }) => nameOf(node.callee) === name)
        .map((call) => argumentsIn(call).map((value) => asData(value))),
    problems: [],
  };
}

// A script that stops in the middle of a statement can still parse, since `expor` and `default conf` are names.

/** The expression that a statement ends with, if that is the value that it exports or assigns. */
function lastValueOf(statement: Statement): Node | null | undefined {
  if (statement.type === "ExportDefaultDeclaration") return statement.declaration;
  if (statement.type === "ExportNamedDeclaration") return statement.declaration && lastValueOf(statement.declaration);
  if (statement.type === "VariableDeclaration") return statement.declarations.at(-1)?.init;
  const isAssignment = statement.type === "ExpressionStatement" && statement.expression.type === "AssignmentExpression";
  return isAssignment && "right" in statement.expression ? statement.expression.right : undefined;
}

/** Whether `last`, which ends a script without a semicolon, is only the start of a statement. */
function isCutShort(last: Statement, program: Node): boolean {
  if (last.type === "ExpressionStatement" && /^(Identifier|MemberExpression)$/.test(last.expression.type)) return true;
  const value = lastValueOf(last) ?? last;
  if (value.type === "TSDeclareFunction") return !value.declare;
  if (value.type !== "Identifier" || value.name in globalThis || /^__\w+name$/.test(value.name)) return false;
  const isKnown = nodesIn(program).some(
    (node) => node !== value && node.type === "Identifier" && node.name === value.name,
  );
  return !isKnown || value.name === "defineConfig";
}

/**
 * The node at which evaluating a script would use up the stack, if there is one. Each level of nesting takes some
 * stack, and so does each earlier statement.
 */
function tangleIn(program: Program): Node | undefined {
  const loads = new Map<Node, number>([[program, 0]]);
  for (const [node, load] of loads) {
    if (load > 3000) return node;
    const isSequence = /^(Program|BlockStatement|VariableDeclaration)$/.test(node.type) || "params" in node;
    for (const [at, child] of childrenOf(node).entries()) loads.set(child, load + 10 + (isSequence ? at : 0));
  }
  return undefined;
}

const asMapping = (value: ScriptValue): Mapping => [asData(value)].find(isMapping) ?? {};

/**
 * A value as plain data, with null for what is unknown, so that a key which holds code is still there. A function or a
 * wrapper such as `defineConfig({…})` gives its object, and `process.env.URL || "https://…"` its fallback.
 */
function asData(value: ScriptValue, effort = { steps: 0, results: new Map<Node, ScriptValue>() }, depth = 0): Value {
  const inner = (one: ScriptValue): Value => asData(one, effort, depth + 1);
  if (depth > deepest || ++effort.steps > mostSteps || value instanceof RegExp) return null;
  if (isPrimitive(value)) return value ?? null;
  if (isArray(value)) return value.map(inner);
  if (typeof value === "function") {
    const { code } = value;
    if (code && !effort.results.has(code.node)) effort.results.set(code.node, firstResultOf(code));
    return [code && inner(effort.results.get(code.node))].find(isMapping) ?? null;
  }
  if (!isUnknown(value)) return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, inner(one)]));
  const { call, choices = [], earlier } = value;
  // A value that code may have changed is read as it was before. A flag such as `draft` is not, since the change may
  // have reversed it.
  if (earlier !== undefined && typeof earlier !== "boolean") return inner(earlier);
  if (call?.name === "concat" && isArray(call.owner)) return [call.owner, ...call.given].flatMap(inner);
  if (call) return [inner(call.given[0])].find(isMapping) ?? null;
  return choices.length > 1 && choices.slice(0, -1).every(isUnknown) ? inner(choices.at(-1)) : null;
}

/** A config's function may end early in ways that cannot be followed, none of which bears on the settings that it returns. */
function firstResultOf({ node, scope: outer }: Code): ScriptValue {
  if (!("params" in node && "body" in node && node.body)) return unknown;
  const { body } = node;
  const scope = node.params.reduce((inner: ScriptScope, name: Node) => scopeWith(inner, name, unknown), outer);
  if (body.type !== "BlockStatement") return evaluate(body, scope);
  const result = body.body.find((one) => one.type === "ReturnStatement")?.argument;
  return result && evaluate(result, scopeAfter(body, scope));
}
