// What Python would stop at, some of which the parser lets pass.
import { branching, type PythonNode, partsOf } from "./python-values.js";

const closedString = /^[a-z]*("""|'''|"|')[\s\S]*\1$/i;
const builtIns = /^(__\w+__|bool|dict|float|int|len|list|set|sorted|str|tuple)$/;

function isSlip(node: PythonNode, source: string): boolean {
  // The parser wrongly misses a value after a bare `yield`.
  if (node.type.isError) return !node.parent?.name.startsWith("Yield");
  // It also closes a string at the end of its line.
  if (node.name !== "String" && node.name !== "FormatString") return false;
  return !closedString.test(source.slice(node.from, node.to).replace(/\\[\s\S]/g, " "));
}

/** A file that is cut inside a name ends in a statement that does nothing, or in a value that is nowhere defined. */
function endsInPartOfName(top: PythonNode, source: string): boolean {
  let statement = partsOf(top).at(-1);
  while (statement && branching.test(statement.name)) statement = partsOf(statement).at(-1);
  const value = statement && partsOf(statement).at(-1);
  if (statement?.name === "ExpressionStatement") return /^(VariableName|MemberExpression)$/.test(value?.name ?? "");
  if (value?.name !== "VariableName" || !/^(Assign|Update)/.test(statement?.name ?? "")) return false;
  const name = source.slice(value.from, value.to);
  const before = source.slice(0, value.from);
  return !builtIns.test(name) && !/\bimport\s+\*/.test(before) && !before.split(/[^\p{L}\p{N}_]/u).includes(name);
}

/** The offset of the first fault in a module, if it has one. */
export function firstSlip(top: PythonNode, source: string): number | undefined {
  const cursor = top.cursor();
  do if (isSlip(cursor.node, source)) return cursor.from;
  while (cursor.next());
  return endsInPartOfName(top, source) ? source.length : undefined;
}
