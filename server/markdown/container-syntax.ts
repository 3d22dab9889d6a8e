import { matchesInProse } from "./code-spans.js";

/** The colons, the name and the rest of a container's first line. */
export const containerOpening = /^ {0,3}(:{3,})[ \t]*(?:([a-z][\w-]*)(?![^\s[{])|(?=\{))(.*)/i;
const closing = /^ {0,3}(:{3,})[ \t]*$/;

/** Where the body of the container that starts `source` ends, and where its closing line does. */
export function endOfContainer(source: string): { body: number; raw: number } | undefined {
  const open: number[] = [];
  for (const { index } of matchesInProse(source, /^ {0,3}:::/m, "drawn")) {
    const [line = ""] = /^.*/.exec(source.slice(index)) ?? [];
    const opened = containerOpening.exec(line)?.[1]?.length;
    if (opened) open.push(opened);
    const colons = closing.exec(line)?.[1]?.length;
    if (!colons) continue;
    // A longer line of colons closes the shorter containers inside its own as well.
    while (open.length > 1 && (open.at(-1) ?? 0) < colons && (open.at(-2) ?? 0) <= colons) open.pop();
    open.pop();
    if (open.length === 0) return { body: index, raw: index + line.length };
  }
  return undefined;
}
