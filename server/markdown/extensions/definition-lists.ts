import type { Token } from "marked";
import { blockSyntax, type Draw, nestedBlocks } from "../tokenizing.js";
import type { ExtensionFactory } from "../types.js";

// The first line, lines that run on from it, and further blocks that are indented. Not a smiley such as `: )`.
const definition =
  /^ {0,3}:[ \t]+(?![()DP](?:\s|$))(\S.*(?:\n(?! {0,3}(?::[ \t]|:::|[#{>]|```)|.*\n {0,3}:[ \t])[ \t]*\S.*|\n+(?: {2,}|\t)(?!:[ \t]).*)*)/;
// Wrapped prose, as in French, can have a colon at the start of a line. The line above it is then a full one, so a line
// longer than this is not taken for a term.
const longestTerm = 60;

function termOf(tokens: Token[]): Draw {
  return (parser) => `<dt>${parser.parseInline(tokens)}</dt>\n`;
}

function definitionOf(blocks: Token[]): Draw {
  return (parser) => {
    const html = parser.parse(blocks);
    return `<dd>${blocks.length === 1 ? html.replace(/^<p>(.*)<\/p>\n$/s, "$1") : html}</dd>\n`;
  };
}

/** A term, and under it `: its definition`. */
export const extension: ExtensionFactory = (context) => {
  const isExpected = context.dialect.parser !== "github";
  return {
    extensions: [
      blockSyntax({ name: "definitionList", start: / {0,3}:[ \t]/ }, (source, lexer, before) => {
        const [raw, text = ""] = definition.exec(source) ?? [];
        if (!raw) return undefined;
        const lastBlock = (end: number): number => (before[end - 1]?.type === "space" ? end - 2 : end - 1);
        const at = lastBlock(before.length);
        const previous = before[at];
        const terms: string[] =
          previous?.type === "paragraph" || previous?.type === "text" ? previous.text.split("\n") : [];
        if (terms.length === 0 && previous?.type !== "definitionList") return undefined;
        if (!isExpected && terms.some((term) => term.length > longestTerm)) return undefined;

        // The terms have been read as a paragraph, and the list may have begun above them.
        const start = terms.length > 0 && before[lastBlock(at)]?.type === "definitionList" ? lastBlock(at) : at;
        const [first] = before.splice(start);
        const entries: Draw[] = first?.type === "definitionList" ? first.entries : [];
        for (const term of terms) entries.push(termOf(lexer.inline(term)));
        entries.push(definitionOf(nestedBlocks(lexer, text.replace(/^(?: {1,4}|\t)/gm, ""))));
        return { raw, entries, draw: (parser) => `<dl>\n${entries.map((draw) => draw(parser)).join("")}</dl>\n` };
      }),
    ],
  };
};
