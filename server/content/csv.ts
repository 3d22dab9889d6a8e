import { createRequire } from "node:module";
import { reasonOf } from "../base/errors.js";
import type { Mapping } from "./metadata/values.js";
import { errorAt, type Fault, warningAt } from "./problem.js";

const require = createRequire(import.meta.url);

/** Spreadsheets in many countries save with semicolons. Excel may name the sign on a line of its own. */
function delimiterOf(text: string): string {
  const header = /^.*[,;\t].*/m.exec(text.slice(0, 10_000))?.[0].replace(/"[^"]*"/g, "") ?? "";
  return [",", ";", "\t"].reduce((best, sign) => (header.split(sign).length > header.split(best).length ? sign : best));
}

/** Reads each row into a mapping whose keys are the first row's cells. Cells stay text, and an empty one is null. */
export function readCsv(text: string, delimiter?: string): { rows: Mapping[]; fault?: Fault } {
  const { parse, CsvError }: typeof import("csv-parse/sync") = require("csv-parse/sync");
  const named = /^sep=(.)\n/.exec(text)?.[1];
  let width: number | undefined;
  let overfull: number | undefined;
  try {
    const [names = [], ...records] = parse(text, {
      delimiter: named ?? delimiter ?? delimiterOf(text),
      from_line: named ? 2 : 1,
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record(cells: string[], { lines }) {
        width ??= cells.length;
        if (cells.slice(width).some(Boolean)) overfull ??= lines;
        return cells;
      },
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
    });
    const rows = records.map((cells) =>
      Object.fromEntries(cells.flatMap((cell, at) => (names[at] ? [[names[at], cell || null]] : []))),
    );
    if (overfull) {
      const advice = "put the names of the columns first, and quotes round a cell that holds a comma";
      return { rows, fault: errorAt(overfull, `this row has more cells than the first one has names; ${advice}`) };
    }
    // Programs that save tables number the rows in a first column without a name.
    const unnamed = names.findIndex((name, at) => at > 0 && !name && records.some((cells) => cells[at]));
    if (unnamed < 0) return { rows };
    const advice = "make the names of the columns the first row, with no title above them";
    return { rows, fault: warningAt(1, `column ${unnamed + 1} has no name, so it is left out; ${advice}`) };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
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
