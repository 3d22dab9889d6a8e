import { isList, type Value } from "../../../content/metadata/values.js";
import { listAt, textAt, valueAt } from "../../kit/mappings.js";
import { codeBlock } from "../../syntax/markup.js";

/** A notebook keeps a text as a list of lines. */
const joined = (value: Value | undefined): string => (isList(value) ? value.join("") : String(value ?? ""));

/** The cells of a Jupyter notebook, in format 3 or 4, as markdown. `from` and `to` are a Python slice. */
export function notebookCells(json: string, from: number | undefined, to: number | undefined): string {
  const notebook: Value = JSON.parse(json);
  const language = textAt(notebook, "metadata.kernelspec.language", "metadata.language_info.name") ?? "python";
  const cells = listAt(listAt(notebook, "worksheets")[0] ?? notebook, "cells").slice(from, to);
  const blocks = cells.flatMap((cell) => {
    const type = textAt(cell, "cell_type");
    const source = joined(valueAt(cell, "source") ?? valueAt(cell, "input"));
    if (type === "heading") return `${"#".repeat(Math.min(6, Number(textAt(cell, "level") ?? 1)))} ${source}`;
    if (type !== "code") return source;
    return source.trim() ? [codeBlock(source, language), ...listAt(cell, "outputs").map(output)] : [];
  });
  return `${blocks.flatMap((block) => block.trim() || []).join("\n\n")}\n`;
}

function output(one: Value): string {
  const part = (type: string, oldName: string): string => joined(valueAt(one, `data.${type}`) ?? valueAt(one, oldName));
  const png = part("image/png", "png").replace(/[^\w+/=]/g, "");
  if (png) return `![](data:image/png;base64,${png})`;
  const text = part("text/plain", "text");
  return text.trim() && codeBlock(text);
}
