// A config in Python is parsed, never run. Its assignments are followed in order, as far as they are plain.
import { isMapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, lineAt, type Problem } from "../../../content/problem.js";
import { joinPath, parentOf } from "../../../files/file-paths.js";
import type { SettingLine } from "../../kit/setting-lines.js";
import { TextSearch } from "../../syntax/text-search.js";
import { type PythonNode, parsePython } from "./python-syntax.js";
import { expressionValue, sum } from "./python-values.js";

export interface Variable extends SettingLine {
  /** Undefined if nothing of it can be told. */
  readonly value: Value | undefined;
  /** Whether running the code could give it another value. */
  readonly needsCode: boolean;
  /** The text of the statements that set the variable and cannot be followed without running them. */
  readonly code: string;
}

interface PythonModules {
  readonly variables: ReadonlyMap<string, Variable>;
  /** The files that were read or looked for. */
  readonly files: readonly string[];
  readonly problems: readonly Problem[];
}

/**
 * How many characters one statement may read from variables. Without a limit, a chain of variables that each hold the
 * one before twice would grow without bound.
 */
const mostCharacters = 1_000_000;

/** Reads `files` one after the other into one set of names, and with them each module beside them that they import. */
export function readPython(files: readonly string[], read: (file: string) => string | undefined): PythonModules {
  const variables = new Map<string, Variable>();
  const problems: Problem[] = [];
  const seen = new Set<string>();

  function readModule(file: string): void {
    if (seen.has(file)) return;
    seen.add(file);
    const source = read(file);
    if (source === undefined) return;
    const parsed = parsePython(source);
    if (typeof parsed === "number") {
      const line = lineAt(source, Math.min(parsed, source.trimEnd().length));
      problems.push({ file, ...errorAt(line, "this is not valid Python; correct it") });
      return;
    }
    const search = new TextSearch(source);
    for (const statement of parsed) {
      const [, dot, module] = /^from\s+(\.?)(\w[\w.]*)\s+import\b/.exec(statement.text) ?? [];
      const path = module && joinPath(dot ? parentOf(file) : "", ...module.split("."));
      for (const one of path ? [`${path}.py`, `${path}/__init__.py`] : []) readModule(one);
      follow(statement, variables, { file, line: search.lineAt(statement.start) });
    }
  }

  for (const file of files) readModule(file);
  return { variables, files: [...seen], problems };
}

function follow(
  { type, text, parts, isInBranch }: PythonNode,
  variables: Map<string, Variable>,
  at: SettingLine,
): void {
  let [needsCode, room] = [isInBranch, mostCharacters];
  function read(node: PythonNode | undefined): Value | undefined {
    const isName = node?.type === "VariableName";
    const variable = isName && room > 0 ? variables.get(node.text) : undefined;
    if (variable) room -= JSON.stringify(variable.value ?? null).length;
    const value = isName ? variable?.value : node && expressionValue(node, read);
    needsCode ||= value === undefined || variable?.needsCode === true;
    return value;
  }
  function set(name: string, value: Value | undefined): void {
    const earlier = variables.get(name);
    const isCode = needsCode || value === undefined || room < 0;
    // A value that is set inside a branch, which may not run, is kept only if the variable has no earlier value.
    const kept = isInBranch || value === undefined ? (earlier?.value ?? value) : value;
    const code = isCode ? (earlier?.code ?? "") + text : "";
    variables.set(name, { value: room < 0 ? undefined : kept, needsCode: isCode, code, ...at });
  }
  const add = (owner: PythonNode, more: Value | undefined): void => set(owner.text, sum(read(owner), more));

  const [first, second, third] = parts;
  if (type === "AssignStatement") {
    const last = parts.findLastIndex((part) => part.type === "AssignOp");
    const values = parts.slice(last + 1).map(read);
    const value = values.length > 1 || text.endsWith(",") ? values.map((one) => one ?? null) : values[0];
    const isUnpacking = last > 1 && second?.type !== "AssignOp";
    for (const target of parts.slice(0, Math.max(last, 0))) {
      const [owner, key] = target.parts;
      if (target.type === "VariableName") set(target.text, isUnpacking ? undefined : value);
      else if (owner?.type === "VariableName") add(owner, { [String(read(key))]: value ?? null });
      else if (owner) set(/^\w*/.exec(owner.text)?.[0] ?? "", undefined);
    }
  } else if (type === "UpdateStatement" && first) {
    add(first, /^[+|]=$/.test(second?.text ?? "") ? read(third) : undefined);
  } else if (type === "ExpressionStatement" && first?.type === "CallExpression") {
    const [owner, method] = first.parts[0]?.parts ?? [];
    const value = read(first.parts[1]?.parts[0]);
    const isAdding = method?.text === "extend" || (method?.text === "update" && isMapping(value));
    if (owner && variables.has(owner.text))
      add(owner, method?.text === "append" ? [value ?? null] : isAdding ? value : undefined);
  }
}
