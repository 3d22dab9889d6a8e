// A config in Python is parsed, never run. Its assignments are followed in order, as far as they are plain.
import { createRequire } from "node:module";
import { isMapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, lineAt, type Problem } from "../../../content/problem.js";
import { joinPath, parentOf } from "../../../files/file-paths.js";
import type { SettingLine } from "../../kit/setting-lines.js";
import { TextSearch } from "../../syntax/text-search.js";
import { firstSlip } from "./python-slips.js";
import { branching, expressionValue, type PythonNode, type PythonScope, partsOf, sum } from "./python-values.js";

const require = createRequire(import.meta.url);
const lezer = (): typeof import("@lezer/python") => require("@lezer/python");

export interface Variable extends SettingLine {
  /** Undefined if nothing of it can be told. */
  readonly value: Value | undefined;
  /** Whether running the code could give it another value. */
  readonly needsCode: boolean;
  /** The statements that it takes running to follow. */
  readonly code: string;
}

export interface PythonModules {
  readonly variables: ReadonlyMap<string, Variable>;
  /** Those that were read or looked for. */
  readonly files: readonly string[];
  readonly problems: readonly Problem[];
}

const deepestBranch = 20;
const longestValue = 1_000_000;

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
    const tree = lezer().parser.parse(`${source}\n`);
    const slip = firstSlip(tree.topNode, source);
    if (slip !== undefined) {
      const line = lineAt(source, Math.min(slip, source.trimEnd().length));
      problems.push({ file, ...errorAt(line, "this is not valid Python; correct it") });
      return;
    }
    const textOf = (node: PythonNode | undefined): string => (node ? source.slice(node.from, node.to) : "");
    const search = new TextSearch(source);
    let needsCode = false;
    const names: PythonScope = {
      textOf,
      valueOf(name) {
        needsCode ||= variables.get(name)?.needsCode ?? false;
        return variables.get(name)?.value;
      },
      noteCode: () => {
        needsCode = true;
      },
    };

    function follow(statement: PythonNode, depth: number): void {
      const line = search.lineAt(statement.from);
      needsCode = depth > 0;
      const parts = partsOf(statement);
      const evaluate = (node: PythonNode | undefined): Value | undefined => expressionValue(node, names);
      function set(name: string, value: Value | undefined): void {
        // What a branch sets counts only where nothing else does.
        const earlier = depth > 0 || value === undefined ? variables.get(name)?.value : undefined;
        const fits = JSON.stringify(value ?? null).length < longestValue;
        const kept = fits ? (earlier ?? value) : undefined;
        const isCode = needsCode || value === undefined || !fits;
        const code = isCode ? (variables.get(name)?.code ?? "") + textOf(statement) : "";
        variables.set(name, { value: kept, needsCode: isCode, code, file, line });
      }
      const add = (name: string, more: Value | undefined): void => set(name, sum(names.valueOf(name), more));

      if (statement.name === "AssignStatement") {
        const last = parts.findLastIndex(({ name }) => name === "AssignOp");
        const values = parts.slice(last + 1).map(evaluate);
        const isTuple = values.length > 1 || statement.lastChild?.name === ",";
        const value = isTuple ? values.map((one) => one ?? null) : values[0];
        const isUnpacking = last > 1 && parts[1]?.name !== "AssignOp";
        for (const target of parts.slice(0, Math.max(last, 0))) {
          const [owner, key] = partsOf(target);
          if (target.name === "VariableName") set(textOf(target), isUnpacking ? undefined : value);
          else if (owner?.name === "VariableName") add(textOf(owner), { [String(evaluate(key))]: value ?? null });
          else if (owner) set(/^\w*/.exec(textOf(owner))?.[0] ?? "", undefined);
        }
      } else if (statement.name === "UpdateStatement") {
        add(textOf(parts[0]), /^[+|]=$/.test(textOf(parts[1])) ? evaluate(parts[2]) : undefined);
      } else if (statement.name === "ExpressionStatement" && parts[0]?.name === "CallExpression") {
        const [callee, args] = partsOf(parts[0]);
        const [, name, method] = /^(\w+)\.(\w+)$/.exec(textOf(callee)) ?? [];
        const value = args && evaluate(partsOf(args)[0]);
        const isAdding = method === "extend" || (method === "update" && isMapping(value));
        if (name && variables.has(name))
          add(name, method === "append" ? [value ?? null] : isAdding ? value : undefined);
      } else if (statement.name === "ImportStatement") {
        const [, dot, module] = /^from\s+(\.?)(\w[\w.]*)\s+import\b/.exec(textOf(statement)) ?? [];
        const path = module && joinPath(dot ? parentOf(file) : "", ...module.split("."));
        for (const one of path ? [`${path}.py`, `${path}/__init__.py`] : []) readModule(one);
      } else if (statement.name === "StatementGroup") {
        for (const part of parts) follow(part, depth);
      } else if (branching.test(statement.name) && depth < deepestBranch) {
        for (const part of parts) follow(part, depth + 1);
      }
    }
    for (const statement of partsOf(tree.topNode)) follow(statement, 0);
  }

  for (const file of files) readModule(file);
  return { variables, files: [...seen], problems };
}
