import type { Fault } from "../../content/problem.js";
import { lineAt, warningAt } from "../../content/problem.js";
import { withCodeMasked } from "../../engines/syntax/code-spans.js";

const message =
  "a merge was left unfinished here; keep what you want of each version, and remove the lines with <<<<<<<, ======= and >>>>>>>";

/** The first conflict that a merge has left outside code. `firstLine` is the line of the file on which the text starts. */
export function conflictIn(text: string, firstLine: number): Fault | undefined {
  const start = text.includes("<<<<<<<") ? withCodeMasked(text).search(/^<{7}( |$)/m) : -1;
  const isClosed = start >= 0 && /^>{7}( |$)/m.test(text.slice(start));
  return isClosed ? warningAt(firstLine - 1 + lineAt(text, start), message) : undefined;
}
