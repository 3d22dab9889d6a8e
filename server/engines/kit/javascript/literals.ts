// A config that is JavaScript or TypeScript is parsed, never run. Only its plain literals are taken.
import { createRequire } from "node:module";
import type { Node, Program } from "@babel/types";
import { reasonOf } from "../../../base/errors.js";
import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, type Problem } from "../../../content/problem.js";
import { isCutShort } from "./cut-script.js";

const require = createRequire(import.meta.url);
const babel = (): typeof import("@babel/parser") => require("@babel/parser");

/** Stands for whatever only running the code could tell. It is null, so that a key which holds code is still there. */
const unknown = null;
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
  const literal = literalReader(variables);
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

function literalReader(variables: ReadonlyMap<string, Node>): (node: Node) => Value {
  let steps = 0;
  function read(node: Node | null | undefined, depth: number): Value {
    if (!node || depth > deepest || ++steps > mostSteps) return unknown;
    const inner = (child: Node | null | undefined): Value => read(child, depth + 1);
    const joined = (parts: readonly Value[]): Value =>
      parts.every((part) => typeof part === "string") ? parts.join("") : unknown;
    switch (node.type) {
      case "StringLiteral":
      case "NumericLiteral":
      case "BooleanLiteral":
        return node.value;
      case "TemplateLiteral":
        return joined(
          node.quasis.flatMap(({ value }, i) => [
            value.cooked ?? "",
            i < node.expressions.length ? inner(node.expressions[i]) : "",
          ]),
        );
      case "BinaryExpression":
        return node.operator === "+" ? joined([inner(node.left), inner(node.right)]) : unknown;
      // `process.env.URL || "https://…"` gives the fallback.
      case "LogicalExpression":
        return node.operator === "&&" ? unknown : (inner(node.left) ?? inner(node.right));
      case "Identifier":
        return inner(variables.get(node.name));
      case "MemberExpression": {
        const [owner, key] = [inner(node.object), nameOf(node.property) ?? ""];
        return (isMapping(owner) && Object.hasOwn(owner, key) ? owner[key] : undefined) ?? unknown;
      }
      case "ArrayExpression":
        return node.elements.flatMap((element) => {
          const value = inner(element?.type === "SpreadElement" ? element.argument : element);
          return element?.type === "SpreadElement" && isList(value) ? value : [value];
        });
      case "ObjectExpression":
        return Object.fromEntries(
          node.properties.flatMap((property): [string, Value][] => {
            if (property.type !== "SpreadElement")
              return [
                [nameOf(property.key) ?? "", property.type === "ObjectProperty" ? inner(property.value) : unknown],
              ];
            const spread = inner(property.argument);
            return isMapping(spread) ? Object.entries(spread) : [];
          }),
        );
      case "TSAsExpression":
      case "TSSatisfiesExpression":
      case "TSNonNullExpression":
        return inner(node.expression);
      case "AwaitExpression":
        return inner(node.argument);
      case "CallExpression":
        return [node.arguments[0], node.callee].map(inner).find(isMapping) ?? unknown;
      case "ArrowFunctionExpression":
      case "FunctionExpression":
      case "FunctionDeclaration": {
        const { body } = node;
        const returned =
          body.type === "BlockStatement" ? body.body.find((one) => one.type === "ReturnStatement")?.argument : body;
        return [inner(returned)].find(isMapping) ?? unknown;
      }
      default:
        return unknown;
    }
  }
  return (node) => read(node, 0);
}
