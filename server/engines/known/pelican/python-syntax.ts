// From a Python module to its statements, or to the place where Python would stop.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const lezer = (): typeof import("@lezer/python") => require("@lezer/python");
type LezerNode = ReturnType<typeof import("@lezer/python").parser.parse>["topNode"];

export interface PythonNode {
  readonly type: string;
  readonly text: string;
  readonly start: number;
  /** Whether it lies in a block that may or may not be run. */
  readonly isInBranch: boolean;
  readonly parts: readonly PythonNode[];
}

const deepest = 60;
const punctuation = new Set(["(", ")", "[", "]", "{", "}", ",", ".", "Comment", "TypeDef"]);
const holdsStatements = /^(Script|StatementGroup|Body|(If|Try|For|While|With)Statement)$/;
const closedString = /^[a-z]*("""|'''|"|')[\s\S]*\1$/i;
const builtIns = /^(__\w+__|bool|dict|float|int|len|list|set|sorted|str|tuple)$/;

/** The statements outside functions and classes, or else the offset of the first fault. */
export function parsePython(source: string): PythonNode[] | number {
  function plain(node: LezerNode, depth: number, isInBranch: boolean): PythonNode {
    const parts: PythonNode[] = [];
    for (let child = node.firstChild; child && depth < deepest; child = child.nextSibling)
      if (!punctuation.has(child.name)) parts.push(plain(child, depth + 1, isInBranch || node.name === "Body"));
    const type = depth < deepest ? node.name : "TooDeep";
    return { type, text: source.slice(node.from, node.to), start: node.from, isInBranch, parts };
  }
  const tree = lezer().parser.parse(`${source}\n`);
  for (const cursor = tree.cursor(); cursor.next(); ) if (isSlip(cursor.node, source)) return cursor.from;
  const statements = statementsIn(plain(tree.topNode, 0, false));
  return endsInPartOfName(statements.at(-1), source) ? source.length : statements;
}

const statementsIn = (node: PythonNode): PythonNode[] =>
  holdsStatements.test(node.type) ? node.parts.flatMap(statementsIn) : [node];

function isSlip(node: LezerNode, source: string): boolean {
  // The parser wrongly misses a value after a bare `yield`.
  if (node.type.isError) return !node.parent?.name.startsWith("Yield");
  // The parser also accepts a string that is still open at the end of its line, which Python does not.
  if (node.name !== "String" && node.name !== "FormatString") return false;
  return !closedString.test(source.slice(node.from, node.to).replace(/\\[\s\S]/g, " "));
}

/** A file that is cut inside a name ends in a statement that does nothing, or in a value that is nowhere defined. */
function endsInPartOfName(last: PythonNode | undefined, source: string): boolean {
  const value = last?.parts.at(-1);
  if (last?.type === "ExpressionStatement") return /^(VariableName|MemberExpression)$/.test(value?.type ?? "");
  if (value?.type !== "VariableName" || !/^(Assign|Update)/.test(last?.type ?? "")) return false;
  const before = source.slice(0, value.start);
  const isDefined = /\bimport\s+\*/.test(before) || before.split(/[^\p{L}\p{N}_]/u).includes(value.text);
  return !isDefined && !builtIns.test(value.text);
}
