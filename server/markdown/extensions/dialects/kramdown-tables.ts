import type { Parser, Token } from "marked";
import { cellsOf, withPipesEscaped } from "../../table-cells.js";
import { blockSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

type TableSections = Record<"thead" | "tbody" | "tfoot", Token[][][]>;

// A whole block in which every line has a pipe, and which is not a heading, quote, list, fence, tag or definition.
const lines =
  /^(?! {4}|\t| *(?:[#><]|[*+-]\s|\d+\.\s|```|~~~|\[[^\]\n]*\]:|\$\$|\{:|:))(?=.*\|).+(?:\n(?=.*\|).+)*(?=\n[ \t]*(?:\n|$|\{:)|$)/;
const isRule = (row: string): boolean => /^[\s|:+=-]+$/.test(row) && /[-=]/.test(row);

function alignmentOf(rule = ""): string {
  const [isLeft, isRight] = [/^\s*:/.test(rule), /:\s*$/.test(rule)];
  if (!isLeft && !isRight) return "";
  return ` align="${isLeft && isRight ? "center" : isLeft ? "left" : "right"}"`;
}

/** kramdown's tables need no header, may have a footer, and are as wide as their widest row. */
export const extension: ExtensionFactory = () => ({
  extensions: [
    blockSyntax({ name: "kramdownTable" }, (source, lexer, before) => {
      if (["paragraph", "text"].includes(before.at(-1)?.type ?? "")) return undefined;
      const [raw = ""] = lines.exec(source) ?? [];
      const rows = raw.split("\n").map(withPipesEscaped);
      // kramdown makes a table even of one sentence with a pipe in it, which nobody means.
      const isTable = /^ *\|/.test(raw) || (rows.length > 1 && rows.every((row) => /(?<!\\)\|/.test(row)));
      if (!isTable || rows.every(isRule)) return undefined;

      const firstRow = rows.findIndex((row) => !isRule(row));
      const headEnd = rows.findIndex((row, index) => index > firstRow && isRule(row) && !row.includes("="));
      const footStart = rows.findLastIndex((row) => isRule(row) && row.includes("="));
      const hasHead = headEnd > 0 && (footStart < 0 || headEnd < footStart);
      const sections: TableSections = { thead: [], tbody: [], tfoot: [] };
      for (const [index, row] of rows.entries()) {
        if (isRule(row)) continue;
        const name = hasHead && index < headEnd ? "thead" : footStart >= 0 && index > footStart ? "tfoot" : "tbody";
        sections[name].push(cellsOf(row).map((cell) => lexer.inline(cell.trim().replaceAll("\\|", "|"))));
      }
      const alignments = hasHead ? cellsOf(rows[headEnd]?.replaceAll("+", "|") ?? "").map(alignmentOf) : [];
      return { raw, draw: (parser) => tableHtml(sections, alignments, parser) };
    }),
  ],
});

function tableHtml(sections: TableSections, alignments: readonly string[], parser: Parser): string {
  const parts = Object.entries(sections).filter(([, rows]) => rows.length > 0);
  const html = parts.map(([name, rows]) => {
    const tag = name === "thead" ? "th" : "td";
    const cell = (tokens: Token[], column: number): string =>
      `<${tag}${alignments[column] ?? ""}>${parser.parseInline(tokens)}</${tag}>\n`;
    return `<${name}>\n${rows.map((row) => `<tr>\n${row.map(cell).join("")}</tr>\n`).join("")}</${name}>\n`;
  });
  return `<table>\n${html.join("")}</table>\n`;
}
