import { createRequire } from "node:module";
import { reasonOf } from "../base/errors.js";
import type { Mapping } from "./metadata/values.js";
import { errorAt, type Fault } from "./problem.js";

const require = createRequire(import.meta.url);

/** Spreadsheets in many countries save with semicolons. Excel may name the sign on a line of its own. */
function delimiterOf(text: string): string {
  const header = /^.*[,;\t].*/m.exec(text.slice(0, 10_000))?.[0].replace(/"[^"]*"/g, "") ?? "";
  return [",", ";", "\t"].reduce((best, sign) => (header.split(sign).length > header.split(best).length ? sign : best));
}

/** The rows below the first, by its names. Every cell stays text, and an empty one is null. */
export function readCsv(text: string): { rows: Mapping[]; fault?: Fault } {
  const { parse, CsvError }: typeof import("csv-parse/sync") = require("csv-parse/sync");
  const named = /^sep=(.)\n/.exec(text)?.[1];
  try {
    const rows = parse<Record<string, string>>(text, {
      delimiter: named ?? delimiterOf(text),
      from_line: named ? 2 : 1,
      columns: true,
      trim: true,
      relax_quotes: true,
      relax_column_count_less: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
    });
    return {
      rows: rows.map((row) =>
        Object.fromEntries(Object.entries(row).flatMap(([name, cell]) => (name ? [[name, cell || null]] : []))),
      ),
    };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === "CSV_RECORD_INCONSISTENT_COLUMNS")
      return {
        rows: [],
        fault: errorAt(
          Number(error.lines),
          "this row has more cells than the first one has names; put the names of the columns first, and quotes round a cell that holds a comma",
        ),
      };
    // The library notices an open quote only at the end of the file.
    const isOpen = error.code === "CSV_QUOTE_NOT_CLOSED";
    const line = isOpen
      ? text.split("\n").findLastIndex((one) => one.split('"').length % 2 === 0) + 1
      : Number(error.lines);
    const reason = isOpen ? "a quote is never closed" : reasonOf(error).replace(/:.*/s, "");
    return {
      rows: [],
      fault: errorAt(
        line || 1,
        `this is not valid CSV (${reason}); put quotes round the whole cell, and write a quote inside it twice`,
      ),
    };
  }
}
