import { Renderer, type Tokens } from "marked";
import type { ExtensionFactory } from "../types.js";

const [manyColumns, manyCharacters] = [4, 25];

/** Marks the cells of a wide table that hold a sentence, so that on a phone the table scrolls and they are not squeezed. */
export const extension: ExtensionFactory = () => {
  const inWideTable = new WeakSet<Tokens.TableCell>();
  return {
    renderer: {
      table({ header, rows }) {
        if (header.length >= manyColumns) for (const cell of rows.flat()) inWideTable.add(cell);
        return false;
      },
      tablecell(cell) {
        if (!inWideTable.has(cell)) return false;
        const html = Renderer.prototype.tablecell.call(this, cell);
        return html.replace(/<[^>]*>/g, "").length > manyCharacters ? html.replace("<td", '<td class="long"') : html;
      },
    },
  };
};
