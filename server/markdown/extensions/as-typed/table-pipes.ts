import { Tokenizer } from "marked";
import { cellsOf, withPipesEscaped } from "../../table-cells.js";
import type { ExtensionFactory } from "../../types.js";

/** GitHub splits a row at every pipe, even in code, and drops the cells that are then left over. */
export const extension: ExtensionFactory = (context) => ({
  tokenizer: {
    table(source) {
      const raw = this.rules.block.table.exec(source)?.[0].replace(/\n+$/, "");
      const rows = raw?.split("\n") ?? [];
      const width = cellsOf(rows[1] ?? "").length;
      const isTooWide = (row: string): boolean => cellsOf(row).slice(width).join("").trim() !== "";
      if (!raw || !rows.some(isTooWide)) return false;

      const mended = rows.map((row) => (isTooWide(row) ? withPipesEscaped(row) : row));
      const table = Tokenizer.prototype.table.call(this, mended.join("\n"));
      if (!table) return undefined;
      for (const row of rows.filter((_row, index) => isTooWide(mended[index] ?? "")))
        context.warn(
          row,
          "this row has more cells than the table's header, so its end is left out; write \\| for a pipe",
        );
      return { ...table, raw };
    },
  },
});
