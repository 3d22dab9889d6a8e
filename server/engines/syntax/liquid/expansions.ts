// What a shortcode or an include gives must fit the list, quote or code that it lands in, which only the finished text
// shows. Until then a mark stands for it.

import { withCodeMasked } from "../../../markdown/code-spans.js";
import { htmlAsMarkdown, startsWithBlock } from "../../kit/html-body.js";
import { inlineHtml } from "../markup.js";
import { Output } from "../output.js";

/** A number between two of Unicode's noncharacters. */
const marks = /\ufdd0(\d+)\ufdd1/g;

export const withoutMarks = (text: string): string => text.replace(/[\ufdd0\ufdd1]/g, "");

const startsHtmlBlock = (paragraph: string): boolean =>
  startsWithBlock(paragraph.trimStart()) || /^\s*<[a-z][^<>\n]*>[ \t]*\n/i.test(paragraph);

export class Expansions {
  readonly #all: { readonly markdown: string; readonly inCode: string }[] = [];

  mark(markdown: string, inCode = markdown): string {
    return `\ufdd0${this.#all.push({ markdown, inCode }) - 1}\ufdd1`;
  }

  asCode(text: string): string {
    return text.replace(marks, (_, index) => this.#all[Number(index)]?.inCode ?? "");
  }

  inMarkdown(text: string): string {
    if (!text.includes("\ufdd0")) return text;
    const prose = withCodeMasked(text, "templated");
    const output = new Output();
    let [at, isInHtml] = [0, false];
    for (const { 0: mark, 1: number, index } of text.matchAll(marks)) {
      const before = text.slice(at, index);
      const gap = before.lastIndexOf("\n\n");
      if (gap >= 0 || at === 0) isInHtml = startsHtmlBlock(before.slice(gap + 1));
      output.addText(before);
      const markdown = this.#all[Number(number)]?.markdown ?? "";
      at = index + mark.length;
      if (prose[index] === "x") output.addText(this.asCode(mark));
      // Markdown is not read inside a block of HTML, and an empty line would end that block.
      else if (isInHtml && !markdown.includes("\n")) output.addText(inlineHtml(markdown));
      else if (isInHtml && /^<[^\n]*\n$/.test(markdown)) output.addText(markdown.trim());
      else output.addExpansion(markdown);
    }
    output.addText(text.slice(at));
    return output.text;
  }

  /** `html` with its marks filled, as markdown. */
  inHtml(html: string): string {
    const parts = html.split(marks);
    return parts
      .map((part, index) => (index % 2 ? (this.#all[Number(part)]?.markdown.trim() ?? "") : htmlAsMarkdown(part)))
      .filter(Boolean)
      .join("\n\n");
  }
}
