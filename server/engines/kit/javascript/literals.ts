// A config that is JavaScript or TypeScript is parsed, never run. Its settings are taken as plain data.

import { createRequire } from "node:module";
import type { Node, Program } from "@babel/types";
import { reasonOf } from "../../../base/errors.js";
import { isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, type Problem } from "../../../content/problem.js";
import { isCutShort } from "./cut-script.js";
import { evaluate } from "./evaluate.js";
import { nameOf, nodesIn } from "./syntax-tree.js";
import type { Code, ScriptScope, ScriptValue } from "./values.js";
import { isArray, isPrimitive, isUnknown, unknown } from "./values.js";

const require = createRequire(import.meta.url);
const babel = (): typeof import("@babel/parser") => require("@babel/parser");

const deepest = 40;
const mostSteps = 200_000;

export interface Script {
  /** Its syntax tree, unless it is not valid. */
  readonly program?: Program;
  /** What it exports by default or as `module.exports`. A wrapper such as `defineConfig({…})` or a function gives its object. */
  readonly exported: Mapping;
  /** Its variables, wherever they are declared. */
  readonly constants: Mapping;
  /** The arguments of each call of a function or method of that name. */
  callsOf(name: string): (readonly Value[])[];
  readonly problems: readonly Problem[];
}

/** The parser goes on after these, which no runtime would. Its other complaints may hold only for a module. */
const fatalSlips = new Set(["MissingSemicolon", "DeclarationMissingInitializer"]);

function invalidScript(file: string, line: number, reason: string): Script {
  const problem = { file, ...errorAt(line, `this is not valid JavaScript (${reason}); correct it`) };
  return { exported: {}, constants: {}, callsOf: () => [], problems: [problem] };
}

/** For a whole file of settings, of which no part counts if the rest is missing. */
export const readConfigScript = (file: string, text: string | undefined): Script => readScript(file, text, true);

export function readScript(file: string, text: string | undefined, isConfig = false): Script {
  let program: Program;
  try {
    const plugins = /\.[cm]?ts$/.test(file) ? (["typescript"] as const) : (["typescript", "jsx"] as const);
    const parsed = babel().parse(text ?? "", {
      sourceType: "unambiguous",
      errorRecovery: true,
      plugins: [...plugins],
    });
    const slip = isConfig ? parsed.errors?.find(({ reasonCode }) => fatalSlips.has(reasonCode)) : undefined;
    if (slip) throw slip;
    program = parsed.program;
  } catch (error) {
    const line = Number(/\((\d+):\d+\)$/.exec(reasonOf(error))?.[1] ?? 1);
    return invalidScript(file, line, reasonOf(error));
  }

  const nodes = nodesIn(program);
  const last = program.body.at(-1);
  if (isConfig && last && text?.[(last.end ?? 0) - 1] !== ";" && isCutShort(last, nodes))
    return invalidScript(file, last.loc?.end.line ?? 1, "it stops in the middle of a statement");
  const variables = new Map<string, Node>();
  for (const node of nodes) {
    const [id, value] =
      node.type === "VariableDeclarator"
        ? [node.id, node.init]
        : node.type === "FunctionDeclaration"
          ? [node.id, node]
          : [];
    if (id?.type === "Identifier" && value && !variables.has(id.name)) variables.set(id.name, value);
  }
  const values = new Map<string, ScriptValue>();
  const scope: ScriptScope = (name) => {
    const node = variables.get(name);
    if (node && !values.has(name)) values.set(name, unknown).set(name, evaluate(node, scope));
    return node ? values.get(name) : unknown;
  };
  const literal = (node: Node): Value => asData(evaluate(node, scope));
  const exported = nodes.flatMap((node): Value[] => {
    if (node.type === "ExportDefaultDeclaration") return [literal(node.declaration)];
    return node.type === "AssignmentExpression" && nameOf(node.left) === "exports" ? [literal(node.right)] : [];
  });
  return {
    program,
    exported: exported.find(isMapping) ?? {},
    constants: Object.fromEntries([...variables].map(([name, node]) => [name, literal(node)])),
    callsOf: (name) =>
      nodes.flatMap((node) =>
        node.type === "CallExpression" && nameOf(node.callee) === name ? [node.arguments.map(literal)] : [],
      ),
    problems: [],
  };
}

/**
 * A value as plain data, with null for what is unknown, so that a key which holds code is still there. A function or a
 * wrapper such as `defineConfig({…})` gives its object, and `process.env.URL || "https://…"` its fallback.
 */
function asData(value: ScriptValue, effort = { steps: 0 }, depth = 0): Value {
  const inner = (one: ScriptValue): Value => asData(one, effort, depth + 1);
  if (depth > deepest || ++effort.steps > mostSteps || value instanceof RegExp) return null;
  if (isPrimitive(value)) return value ?? null;
  if (isArray(value)) return value.map(inner);
  if (typeof value === "function") return [value.code && inner(firstResultOf(value.code))].find(isMapping) ?? null;
  if (!isUnknown(value)) return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, inner(one)]));
  const { call, choices = [] } = value;
  if (call?.name === "concat" && isArray(call.owner)) return [call.owner, ...call.given].flatMap(inner);
  if (call) return [inner(call.given[0])].find(isMapping) ?? null;
  return choices.length > 1 && choices.slice(0, -1).every(isUnknown) ? inner(choices.at(-1)) : null;
}

/** A config's function may run to hundreds of statements, none of which bears on the settings that it returns. */
function firstResultOf({ node, scope }: Code): ScriptValue {
  const body = "params" in node && "body" in node ? node.body : undefined;
  const result =
    body?.type === "BlockStatement" ? body.body.find((one) => one.type === "ReturnStatement")?.argument : body;
  return result && evaluate(result, scope);
}
