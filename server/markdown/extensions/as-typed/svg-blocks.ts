import { blockSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

/** Where the drawing that starts `source` ends, if its line ends there too. */
function endOfDrawing(source: string): number | undefined {
  let depth = 0;
  for (const { 0: tag, index } of source.matchAll(/<svg[\s>]|<\/svg\s*>|```/gi)) {
    if (tag === "```") return undefined;
    depth += tag.startsWith("</") ? -1 : 1;
    if (depth > 0) continue;
    const end = index + tag.length;
    return /^[ \t]*(?:\n|$)/.test(source.slice(end, end + 100)) ? end : undefined;
  }
  return undefined;
}

/** A drawing is one block of HTML to its end, though drawing programs put blank lines and indentation in it. */
export const extension: ExtensionFactory = (context) => ({
  extensions: [
    blockSyntax({ name: "drawing" }, (source) => {
      const end = context.options.html !== "escape" && /^ {0,3}<svg[\s>]/i.test(source) && endOfDrawing(source);
      if (!end) return undefined;
      const raw = source.slice(0, end);
      return { type: "html", block: true, raw, text: `${raw}\n` };
    }),
  ],
});
