import { CST, Lexer } from "yaml";
import { startOfLine } from "./written-value.js";

/** What the lexer adds to the pieces of the text, to announce what follows. */
const announcements: readonly string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];

export const indentAt = (source: string, at: number): string =>
  /^ */.exec(source.slice(startOfLine(source, at)))?.[0] ?? "";

/**
 * What is left of a part of a YAML text when all but its comments go: each with the space before it, and on a new line
 * unless it is on the part's first. A line break must follow the result.
 */
export function onlyComments(source: string, from: number, to: number): string {
  let [left, at, previous] = ["", 0, ""];
  for (const lexeme of new Lexer().lex(source)) {
    if (at >= from && at < to && lexeme.startsWith("#") && previous !== CST.SCALAR) {
      const gap = /^[ \t]+$/.test(previous) ? previous : " ";
      left += (startOfLine(source, at) > from ? `\n${indentAt(source, at)}` : gap) + lexeme;
    }
    if (!announcements.includes(lexeme)) at += lexeme.length;
    previous = lexeme;
  }
  return left;
}
