import { parse, TomlDate, TomlError } from "smol-toml";
import { isError, warningAt } from "../problem.js";
import { readLines, tomlKeyLine } from "./line-by-line.js";
import { type Metadata, plainValue, type Value } from "./values.js";

export function readToml(source: string, firstLine: number): Metadata {
  const lines = source.split("\n");
  const assignments = lines.map((line) => tomlKeyLine.exec(line));
  try {
    const entries = Object.entries(parse(source, { integersAsBigInt: "asNeeded" })).map(([key, value]) => {
      const index = assignments.findIndex((assignment) => assignment?.[1] === key);
      const typed = assignments[index]?.[2]?.replace(/#.*/, "").trim();
      // Numbers and dates are kept as typed, since the parser would make 1.10 into 1.1 and 30 February a day in March.
      const keepsTyped = typed && (typeof value === "number" || value instanceof TomlDate);
      return { key, value: keepsTyped ? plainValue(typed) : toValue(value), line: firstLine + Math.max(index, 0) };
    });
    return { entries, faults: [] };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const read = readLines(lines, firstLine, tomlKeyLine);
    const message = 'this is not valid TOML, so the metadata was read line by line; write it like key = "value"';
    return read.faults.some(isError) ? read : { ...read, faults: [warningAt(firstLine + error.line - 1, message)] };
  }
}

function toValue(value: unknown): Value {
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") return value;
  if (value instanceof TomlDate) return value.toISOString();
  if (Array.isArray(value)) return value.map(toValue);
  if (typeof value !== "object" || value === null) return String(value);
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, toValue(inner)]));
}
