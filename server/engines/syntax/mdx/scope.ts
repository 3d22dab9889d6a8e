// What the names and expressions of an MDX text stand for, as far as that can be told without running them.
import type { Value } from "../../../content/metadata/values.js";
import { readScript } from "../../kit/javascript/literals.js";
import { importsIn, type ScriptImport } from "../../kit/javascript/syntax-tree.js";
import type { MdxSource } from "./source.js";

/** A call that only turns a file's path into its address. */
const addressCall = /\b(?:require|import|useBaseUrl)\(\s*(["'][^"'\n]*["'])\s*\)(?:\.default)?(?:\.src)?/g;
/** How webpack and Vite are asked for a file's text. */
const rawImport = /^!*raw-loader!(.+)|(.+)\?raw$/;
/** Starting the parser costs about as much as parsing this many characters. */
const costOfParsing = 40;

export class MdxScope {
  readonly imports = new Map<string, ScriptImport>();
  /** The statements that define each of the text's own names. */
  readonly definitions = new Map<string, string>();
  readonly #values: Map<string, Value>;
  readonly #source: MdxSource;
  readonly #textOfFile: (path: string) => string | undefined;

  constructor(source: MdxSource, values: Record<string, Value>, textOfFile: (path: string) => string | undefined) {
    this.#source = source;
    this.#values = new Map(Object.entries(values));
    this.#textOfFile = textOfFile;
  }

  /** Takes in `import` and `export` statements. False if they are not whole. */
  declare(statements: string): boolean {
    if (!this.#source.spend(statements.length + costOfParsing)) return false;
    const { constants, problems, program } = readScript("post.mdx", statements);
    if (problems.length > 0) return false;
    for (const [name, value] of Object.entries(constants)) this.#values.set(name, value);
    for (const name of Object.keys(constants)) this.definitions.set(name, statements);
    for (const [name, imported] of importsIn(program)) {
      this.imports.set(name, imported);
      if (imported.name !== "default") continue;
      const { path } = imported;
      const [isRaw, webpackPath, vitePath] = rawImport.exec(path) ?? [];
      const address = /\.(?![jt]sx?$|json$|astro$)\w+(\?\w+)?$/.test(path) ? path.replace(/\?\w+$/, "") : null;
      this.#values.set(name, isRaw ? (this.#textOfFile(webpackPath ?? vitePath ?? "") ?? null) : address);
    }
    return true;
  }

  /** Null if only running it could tell, and undefined if it is no expression. An imported file is its path. */
  valueOf(expression: string): Value | undefined {
    const code = /^\s*["'`]/.test(expression)
      ? expression
      : expression
          .replace(addressCall, "$1")
          .replace(/\b(\w+)\.src\b/g, (whole, name: string) => (this.imports.has(name) ? name : whole));
    const declarations = new Set<string>();
    for (const [name] of code.matchAll(/[\w$]+/g)) {
      if (!this.#values.has(name)) continue;
      const declaration = `var ${name} = ${JSON.stringify(this.#values.get(name))};`;
      if (!this.#source.spend(declaration.length)) return null;
      declarations.add(declaration);
    }
    if (!this.#source.spend(code.length + costOfParsing)) return null;
    const script = `${[...declarations].join("")} export default { value: (${code}\n) };`;
    const { exported, problems } = readScript("post.mdx", script);
    return problems.length > 0 ? undefined : (exported.value ?? null);
  }
}
