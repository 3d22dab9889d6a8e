// The lines of a block of code: numbered, marked, added or removed.
import type { FenceInfo, LineRanges } from "./fence-info.js";

export const marksLines = ({ diffOf, firstNumber, markedLines, addedLines, removedLines }: FenceInfo): boolean =>
  diffOf !== undefined || firstNumber !== undefined || markedLines.length + addedLines.length + removedLines.length > 0;

const has = (ranges: LineRanges, line: number): boolean =>
  ranges.some(([first, last]) => line >= first && line <= last);

/** A span that crosses lines is closed and reopened, so that each line can be wrapped on its own. */
function wholeLines(html: string): string[] {
  const open: string[] = [];
  return html.split("\n").map((line) => {
    const reopened = open.join("");
    for (const [tag] of line.matchAll(/<span[^>]*>|<\/span>/g)) {
      if (tag === "</span>") open.pop();
      else open.push(tag);
    }
    return reopened + line + "</span>".repeat(open.length);
  });
}

/** `highlight` gives code as HTML. */
export function drawCode(text: string, highlight: (code: string) => string, info: FenceInfo): string {
  if (!marksLines(info)) return highlight(text);
  const { diffOf, firstNumber, markedLines, addedLines, removedLines } = info;
  // The signs of a diff are no part of its language.
  const signs = diffOf ? text.split("\n").map((line) => /^[+-]/.exec(line)?.[0] ?? "") : [];
  const lines = wholeLines(highlight(diffOf ? text.replace(/(?<=^|\n)[+-]/g, "") : text));
  const drawn = lines.map((line, index) => {
    const sign = signs[index] ?? "";
    // The stylesheet draws the number, so that it is not copied with the code.
    const number =
      firstNumber === undefined ? "" : `<span class="line-number" data-line="${firstNumber + index}"></span>`;
    const whole = number + sign + line;
    if (sign) return `<span class="line line-${sign === "+" ? "added" : "removed"}">${whole}</span>`;
    if (has(addedLines, index + 1)) return `<ins class="line line-added">${whole}</ins>`;
    if (has(removedLines, index + 1)) return `<del class="line line-removed">${whole}</del>`;
    return has(markedLines, index + 1) ? `<mark class="line">${whole}</mark>` : whole;
  });
  return drawn.join("\n");
}
