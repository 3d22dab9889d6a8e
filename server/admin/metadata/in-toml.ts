import { parse } from "smol-toml";
import { isList } from "../../content/metadata/values.js";
import { endOfLine, type KeyPath, type NewValue, spliced, Timestamp } from "./written-value.js";

interface Assignment {
  /** With the table that it is in. */
  readonly name: string;
  readonly start: number;
  readonly value: readonly [start: number, end: number];
}

function literal(value: NewValue): string {
  if (value instanceof Timestamp) return value.text;
  return isList(value) ? `[${value.map(literal).join(", ")}]` : JSON.stringify(value);
}

/** The library gives no positions, so a value is taken to end at the first comment or line end at which it is whole. */
function endOfValue(source: string, start: number): number {
  for (const { index } of source.slice(start).matchAll(/[ \t]*[#\n]/g)) {
    try {
      parse(`value = ${source.slice(start, start + index)}`);
      return start + index;
    } catch {
      // It goes on.
    }
  }
  return endOfLine(source, start) - 1;
}

/** `ends` has, for each table, the place after its last line. The top one is "". */
function scan(source: string): {
  assignments: Assignment[];
  ends: Map<string, number>;
  headers: Pick<Assignment, "name" | "start">[];
} {
  const assignments: Assignment[] = [];
  const ends = new Map([["", 0]]);
  const headers: Pick<Assignment, "name" | "start">[] = [];
  let table = "";
  for (let at = 0; at < source.length; ) {
    const line = source.slice(at, endOfLine(source, at));
    const header = /^\s*\[+\s*([^\]]+?)\s*\]/.exec(line)?.[1];
    const [lead, key] = /^\s*["']?([^\s"'=#[]+)["']?\s*=[ \t]*/.exec(line) ?? [];
    const end = lead ? endOfValue(source, at + lead.length) : at;
    table = header ?? table;
    if (header) headers.push({ name: `[${header}]`, start: at });
    if (lead)
      assignments.push({ name: table ? `${table}.${key}` : `${key}`, start: at, value: [at + lead.length, end] });
    at = endOfLine(source, end);
    if (lead || header) ends.set(table, at);
  }
  return { assignments, ends, headers };
}

/** Where each key and each table's header starts, in order. A key in a table is named with that. */
export function tomlStarts(source: string): Pick<Assignment, "name" | "start">[] {
  const { assignments, headers } = scan(source);
  return [...assignments, ...headers].sort((a, b) => a.start - b.start);
}

/** Changes one value of a text that ends in a newline, and leaves every other character as it is. */
export function withTomlValue(source: string, [key, inner]: KeyPath, value: NewValue): string {
  const { assignments, ends } = scan(source);
  const found = assignments.find(({ name }) => name === (inner ? `${key}.${inner}` : key));
  if (found && value === undefined) return spliced(source, found.start, endOfLine(source, found.value[1]), "");
  if (found) return spliced(source, ...found.value, literal(value));
  if (value === undefined) return source;
  const inTable = inner ? ends.get(key) : undefined;
  const at = inTable ?? ends.get("") ?? 0;
  const name = inTable === undefined ? [key, inner].filter(Boolean).join(".") : inner;
  return spliced(source, at, at, `${name} = ${literal(value)}\n`);
}
