import { parse } from "smol-toml";
import { orUndefined } from "../../base/errors.js";
import { isList } from "../../content/metadata/values.js";
import { endOfLine, spliced } from "./text-lines.js";
import { type KeyPath, type NewValue, Timestamp } from "./written-value.js";

/** A key with its value, or a table's header. */
interface TomlStatement {
  /** `[table]` for a header. For a key it is `table.key`, or just `key` at the top level. */
  readonly name: string;
  /** The name of the table that the statement is in, which is "" at the top level. */
  readonly table: string;
  readonly start: number;
  /** Where its value starts and ends. */
  readonly value: readonly [start: number, end: number];
}

function literal(value: NewValue): string {
  if (value instanceof Timestamp) return value.text;
  return isList(value) ? `[${value.map(literal).join(", ")}]` : JSON.stringify(value);
}

/** The library gives no positions, so a value is taken to end at the first comment or line end at which it is whole. */
function endOfValue(source: string, start: number): number {
  for (const { index } of source.slice(start).matchAll(/[ \t]*[#\n]/g)) {
    if (orUndefined(() => parse(`value = ${source.slice(start, start + index)}`))) return start + index;
  }
  return endOfLine(source, start) - 1;
}

export function tomlStatements(source: string): TomlStatement[] {
  const statements: TomlStatement[] = [];
  let table = "";
  for (let start = 0; start < source.length; ) {
    const line = source.slice(start, endOfLine(source, start));
    const header = /^\s*\[+\s*([^\]]+?)\s*\]/.exec(line)?.[1];
    const [lead = "", key] = /^\s*["']?([^\s"'=#[]+)["']?\s*=[ \t]*/.exec(line) ?? [];
    const end = key ? endOfValue(source, start + lead.length) : start;
    table = header ?? table;
    const name = header ? `[${header}]` : key && (table ? `${table}.${key}` : key);
    if (name) statements.push({ name, table, start, value: [start + lead.length, end] });
    start = endOfLine(source, end);
  }
  return statements;
}

/** Changes one value of a text that ends in a newline, and leaves every other character as it is. */
export function withTomlValue(source: string, [key, inner]: KeyPath, value: NewValue): string {
  const statements = tomlStatements(source);
  const whole = inner ? `${key}.${inner}` : key;
  const found = statements.find(({ name }) => name === whole);
  if (value === undefined) return found ? spliced(source, found.start, endOfLine(source, found.value[1]), "") : source;
  if (found) return spliced(source, ...found.value, literal(value));
  const inTable = inner ? statements.findLast(({ table }) => table === key) : undefined;
  const above = inTable ?? statements.findLast(({ table }) => table === "");
  const at = above ? endOfLine(source, above.value[1]) : 0;
  return spliced(source, at, at, `${inTable ? inner : whole} = ${literal(value)}\n`);
}
