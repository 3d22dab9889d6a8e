import type { Token } from "marked";
import { ReaderText } from "../content/reader-text.js";

type SummaryCut = { kept: Token[]; hasMore: boolean };

export const moreComment = /<!--\s*more\s*-->/i;

const isMoreComment = (token: Token): boolean => token.type === "html" && moreComment.test(token.raw);
const isVisible = (token: Token): boolean =>
  !["space", "def", "contents"].includes(token.type) && !/^\s*<!--(?:(?!-->)[\s\S])*-->\s*$/.test(token.raw);

/** The blocks of the summary: up to the delimiter, else the more comment, else through the first paragraph of text. */
export function summaryTokens(tokens: readonly Token[], delimiter: string | undefined): SummaryCut {
  const pattern = delimiter === undefined ? undefined : new RegExp(`^(?:${delimiter})`);
  // nabe's delimiters may start with the line break before the block, as in `\n##`.
  const isDelimiter = ({ type, raw }: Token): boolean =>
    type !== "space" && ["", "\n", "\n\n"].some((lead) => pattern?.test(lead + raw));
  const first = tokens.findIndex(isVisible);
  const cutAt = (index: number): SummaryCut => ({
    kept: tokens.slice(0, index),
    hasMore: tokens.slice(index).some(isVisible),
  });

  for (const [index, token] of tokens.entries()) {
    if (index > first && (isDelimiter(token) || isMoreComment(token))) return cutAt(index);
    const inside = token.type === "paragraph" ? (token.tokens?.findIndex(isMoreComment) ?? -1) : -1;
    if (token.type === "paragraph" && inside > 0) {
      const { kept, hasMore } = cutAt(index + 1);
      const opening = { ...token, tokens: token.tokens?.slice(0, inside) };
      return { kept: [...kept.slice(0, -1), opening], hasMore: hasMore || !/-->\s*$/.test(token.raw) };
    }
  }
  const paragraph = firstParagraphOfText(tokens);
  return cutAt((paragraph < 0 ? first : paragraph) + 1);
}

/** HTML in a paragraph, or in an earlier block, may hide its words. */
function firstParagraphOfText(tokens: readonly Token[]): number {
  const reader = new ReaderText();
  return tokens.findIndex((token) => {
    if (token.type === "html") reader.write(token.text);
    if (token.type !== "paragraph") return false;
    reader.write("<p>");
    reader.take();
    for (const inner of token.tokens ?? []) {
      if (inner.type === "html") reader.write(inner.text);
      else if (inner.type !== "image" && inner.type !== "spentAttributes") reader.add(inner.raw);
    }
    reader.write("</p>");
    return /\w|\P{ASCII}/u.test(reader.take().trim());
  });
}
