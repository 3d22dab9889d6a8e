import { matchesOutsideCode } from "../../code-spans.js";
import { blockSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

/** Where the drawing that starts `source` ends. */
function endOfDrawing(source: string): number | undefined {
  let depth = 0;
  for (const { 0: tag, index } of source.matchAll(/<svg[\s>]|<\/svg\s*>|```/gi)) {
    if (tag === "```") return undefined;
    depth += tag.startsWith("</") ? -1 : 1;
    if (depth === 0) return index + tag.length;
  }
  return undefined;
}

/** A blank line would end the block of HTML that a drawing lies in, such as a `<figure>`. */
function withoutGapsInDrawings(source: string): string {
  let [text, at] = ["", 0];
  for (const { index } of matchesOutsideCode(source, /(?<=(?:^|>)[ \t]{0,40})<svg[\s>]/im, "templated")) {
    const end = index < at ? undefined : endOfDrawing(source.slice(index));
    if (end === undefined) continue;
    text += source.slice(at, index) + source.slice(index, index + end).replace(/\n[ \t]*(?=\n)/g, "");
    at = index + end;
  }
  return text + source.slice(at);
}

/** A drawing is one block of HTML to its end, though drawing programs put blank lines and indentation in it. */
export const extension: ExtensionFactory = (context) => ({
  prepare: (source) => (context.options.html === "escape" ? source : withoutGapsInDrawings(source)),
  extensions: [
    blockSyntax({ name: "drawing" }, (source) => {
      const end = context.options.html !== "escape" && /^ {0,3}<svg[\s>]/i.test(source) && endOfDrawing(source);
      if (!end || !/^[ \t]*(?:\n|$)/.test(source.slice(end, end + 100))) return undefined;
      const raw = source.slice(0, end);
      return { type: "html", block: true, raw, text: `${raw}\n` };
    }),
  ],
});
