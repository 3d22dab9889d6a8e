import { Tokenizer } from "marked";
import { codeSpans } from "../../code-spans.js";
import type { ExtensionFactory } from "../../types.js";

const ruleRow = /^([ \t>]*)([|:-][ \t|:-]*)$/gm;
const innerFence = /^(.+?)(?:```|~~~)/;
/** NUL stands for a tab until its fence has been read. That is safe, since a text's own NULs are replaced earlier. */
const keptTab = "\0";

const columnAfter = (column: number, character: string): number =>
  character === "\t" ? column + 4 - (column % 4) : column + 1;

/** The tabs that indent a line of code, as opposed to those that keep it in its list. */
function withTabsKept(block: string): string {
  const [, before] = innerFence.exec(block) ?? [];
  if (!before || /```|~~~/.test(block.slice(0, before.length + 2)) || !block.includes("\t")) return block;
  const margin = [...before].reduce(columnAfter, 0);
  return block.replace(/(?<=\n)(?![ \t>]*(?:`{3,}|~{3,})[ \t]*$)[ \t>]+/gm, (indent) => {
    let column = 0;
    return indent.replace(/./g, (character) => {
      const isCode = column >= margin;
      column = columnAfter(column, character);
      return isCode && character === "\t" ? keptTab : character;
    });
  });
}

const withSpacesInRules = (prose: string): string =>
  prose.replace(ruleRow, (row, before, rule) =>
    rule.includes("|") && rule.includes("-") ? before + rule.replaceAll("\t", " ") : row,
  );

/** marked turns the tabs of a fence in a list into spaces, and sees no table if its rule row has a tab. */
export const extension: ExtensionFactory = () => ({
  prepare(source) {
    if (!/[|:-]\t|\t[|:-]|^[^`~\n]+(?:```|~~~)/m.test(source)) return source;
    let text = "";
    for (const [start, end, isBlock] of codeSpans(source, "drawn"))
      if (isBlock) text += withSpacesInRules(source.slice(text.length, start)) + withTabsKept(source.slice(start, end));
    return text + withSpacesInRules(source.slice(text.length));
  },
  tokenizer: {
    fences(source) {
      const token = Tokenizer.prototype.fences.call(this, source);
      return token && { ...token, text: token.text.replaceAll(keptTab, "\t") };
    },
  },
  finish: (html) => html.replaceAll(keptTab, "\t"),
});
