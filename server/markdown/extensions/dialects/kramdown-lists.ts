import { Tokenizer } from "marked";
import { fenceMarkIn } from "../../fence-info.js";
import type { ExtensionFactory } from "../../types.js";

const marker = /^ {0,3}(?:[*+-]|\d{1,9}[.)])[ \t]+/;

/** The lines of the list that starts `source`, with each fence that touches an item indented to its text. */
function indentedLines(source: string): { typed: string[]; indented: string[] } {
  const typed: string[] = [];
  const indented: string[] = [];
  let width = 0;
  let open: { marks: string; padding: string } | undefined;
  for (const [line] of source.matchAll(/^.*/gm)) {
    const indent = line.search(/[^ ]|$/);
    const marks = fenceMarkIn(line.slice(indent));
    const followsBlank = typed.at(-1)?.trim() === "";
    if (open) {
      indented.push(open.padding + line);
      if (marks.startsWith(open.marks)) open = undefined;
    } else {
      const item = indent < Math.max(width, 1) || typed.length === 0 ? marker.exec(line) : null;
      const isOutside = !item && line.trim() !== "" && indent < width;
      if (isOutside && (followsBlank || /^[{^#<>]/.test(line))) break;
      width = item?.[0].length ?? width;
      if (marks) open = { marks, padding: " ".repeat(Math.max(0, width - indent)) };
      indented.push((open?.padding ?? "") + line);
    }
    typed.push(line);
  }
  return { typed, indented };
}

/** In kramdown, a fence straight under an item belongs to it however little it is indented, and the list goes on. */
export const extension: ExtensionFactory = () => ({
  tokenizer: {
    list(source) {
      if (!marker.test(source)) return false;
      const { typed, indented } = indentedLines(source);
      if (typed.every((line, index) => line === indented[index])) return false;
      const list = Tokenizer.prototype.list.call(this, indented.join("\n"));
      return list && { ...list, raw: typed.slice(0, list.raw.trimEnd().split("\n").length).join("\n") };
    },
  },
});
