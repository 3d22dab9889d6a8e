// Fits what a tag or a link turns into to the list, quote or table that it stands in.
import { inlineHtml } from "./markup.js";

/** What opens a line inside quotes and lists. */
const containerMarks = /^(?:[ \t>]|[-*+][ \t]|\d{1,9}[.)][ \t])*/;

/** A line that starts a block of HTML, in which markdown is not read until the next empty line. */
const htmlBlockStart =
  /^[ >]*(<\/?(div|p|t[dhr]|table|tbody|fig(ure|caption)|center|details|summary|li|[uo]l|d[ldt]|section|aside|blockquote|h[1-6])\b|<\/?[a-z][^<>]*>[ \t]*$)/i;

/** Markdown under way, which knows what the present line stands in. */
export class Output {
  text = "";
  /** The start of the present line, which is enough to tell which list, quote or table the line is in. */
  #line = "";
  /** Whether an earlier line has opened a block of HTML. */
  #isInHtml = false;
  /** Set after a block, which needs an empty line before whatever follows. */
  #gap: string | undefined;

  #endsInNothing = false;

  /** What a further line needs in front to stay in the same list item or quote. */
  get indent(): string {
    return (containerMarks.exec(this.#line)?.[0] ?? "").replace(/[^\s>]/g, " ");
  }

  addText(given: string): void {
    // An item that held only a tag, of which nothing is left, would be an empty bullet.
    const isEmptyItem = this.#endsInNothing && /^[ >]*(?:[-*+]|\d{1,9}[.)])[ \t]+$/.test(this.#line);
    const end = isEmptyItem ? /^[ \t]*\n(?!\n*[ \t]+[^\s*+\d-])/.exec(given)?.[0] : undefined;
    if (end) [this.text, this.#line] = [this.text.slice(0, -this.#line.length), ""];
    const text = given.slice(end?.length);
    this.#endsInNothing &&= text.trim() === "" && !end;
    if (this.#gap === undefined) this.#append(text);
    else if (/\S|\n/.test(text)) {
      const rest = text.replace(/^[ \t]+/, "");
      this.#append(`\n${this.#gap.trimEnd()}${rest.startsWith("\n") ? "" : `\n${this.#gap}`}${rest}`);
      this.#gap = undefined;
    }
  }

  /** Adds what a shortcode expanded to. Markdown that ends in a line break is treated as a block. */
  addExpansion(markdown: string): void {
    this.#endsInNothing = markdown === "";
    if (this.#gap !== undefined && markdown !== "") this.addText(`\n${this.#gap}`);
    const { indent } = this;
    const rest = this.#line.slice(indent.length);
    if (/^[|#]/.test(rest)) {
      this.#append(markdown.trim().replace(/\s*\n\s*/g, " "));
      return;
    }
    const isBlock = markdown.endsWith("\n");
    const isInHtml = this.#isInHtml || htmlBlockStart.test(`${this.#line}x`);
    // A bare address or word stays as it is, since it may stand in an attribute.
    if (!isBlock && isInHtml && markdown.includes("](")) {
      this.#append(inlineHtml(markdown));
      return;
    }
    const lines = (isBlock ? markdown.trim() : markdown).replaceAll("\n", `\n${indent}`);
    const startsItem = rest === "" && this.#line !== indent;
    // Without an empty line before it, a block would run on from the text or HTML above.
    this.#append(isBlock && !startsItem ? `${rest === "" ? "" : `\n${indent}`}\n${indent}${lines}` : lines);
    if (isBlock) this.#gap = indent;
  }

  #append(text: string): void {
    this.text += text;
    for (const [index, part] of text.split("\n").entries()) {
      if (index > 0) this.#isInHtml = /[^\s>]/.test(this.#line) && (this.#isInHtml || htmlBlockStart.test(this.#line));
      this.#line = ((index > 0 ? "" : this.#line) + part.slice(0, 200)).slice(0, 200);
    }
  }
}
