// A script that stops in the middle of a statement can still parse, since `expor` and `export default conf` are names.
import type { Node, Statement } from "@babel/types";
import { nodesIn } from "./syntax-tree.js";

/** The expression that a statement ends with, if that is the value that it exports or assigns. */
function lastValueOf(statement: Statement): Node | null | undefined {
  if (statement.type === "ExportDefaultDeclaration") return statement.declaration;
  if (statement.type === "ExportNamedDeclaration") return statement.declaration && lastValueOf(statement.declaration);
  if (statement.type === "VariableDeclaration") return statement.declarations.at(-1)?.init;
  const isAssignment = statement.type === "ExpressionStatement" && statement.expression.type === "AssignmentExpression";
  return isAssignment && "right" in statement.expression ? statement.expression.right : undefined;
}

/** Whether `last`, which ends a script without a semicolon, is only the start of a statement. */
export function isCutShort(last: Statement, program: Node): boolean {
  if (last.type === "ExpressionStatement" && /^(Identifier|MemberExpression)$/.test(last.expression.type)) return true;
  const value = lastValueOf(last) ?? last;
  if (value.type === "TSDeclareFunction") return !value.declare;
  if (value.type !== "Identifier" || value.name in globalThis || /^__\w+name$/.test(value.name)) return false;
  const isKnown = nodesIn(program).some(
    (node) => node !== value && node.type === "Identifier" && node.name === value.name,
  );
  return !isKnown || value.name === "defineConfig";
}
