// From the tags that an engine's parser found in a text to markdown: they are paired, expanded from the inside out, and
// fitted into the lists, quotes and tables that they stand in.
import { inlineHtml } from "../markup.js";
import type { RewriteContext } from "../rewrite.js";
import type { Span } from "../spans.js";
import { TextSearch } from "../text-search.js";
import { expandShortcode } from "./expand.js";
import type { BuiltInLookup, Shortcode } from "./shortcode.js";

export type Tag = Span &
  (
    | ({
        /** An `open` that nothing closes is a `single`. */
        readonly type: "open" | "single";
      } & Pick<Shortcode, "name" | "positional" | "named">)
    | { readonly type: "close"; readonly name: string }
    /** Replaced by `text`: a comment by nothing, an escaped tag by what it stands for. */
    | { readonly type: "text"; readonly text: string }
  );

/** Tags that are nested deeper than this are not paired. Their text is still shown, only without its shape. */
const deepest = 50;

/** `tags` are in order and do not overlap. Nothing is looked for again in what they expand to. */
export function expandTags(text: string, tags: readonly Tag[], context: RewriteContext, known: BuiltInLookup): string {
  const closings = pairUp(tags);
  const search = new TextSearch(text);

  /** What lies between two tags, by their indexes. */
  function expand(opening: number, last: number, depth: number): string {
    const output = new Output();
    let at = tags[opening]?.end ?? 0;
    for (let index = opening + 1; index < last; index++) {
      const tag = tags[index];
      if (!tag) break;
      output.addText(text.slice(at, tag.start));
      if (tag.type === "text") output.addText(tag.text);
      else if (tag.type !== "close") {
        const { name, positional, named } = tag;
        const line = search.lineAt(tag.start);
        const closing = depth < deepest ? closings.get(index) : undefined;
        const body = closing === undefined ? undefined : unindented(expand(index, closing, depth + 1), output.indent);
        output.addExpansion(expandShortcode({ name, positional, named, body, line }, context, known));
        index = closing ?? index;
      }
      at = tags[index]?.end ?? at;
    }
    output.addText(text.slice(at, tags[last]?.start));
    return output.text;
  }
  return expand(-1, tags.length, 0);
}

/** The index of each opening tag's closing one. The tags that are still open inside a pair get none. */
export function pairUp(tags: readonly { readonly type: string; readonly name?: string }[]): Map<number, number> {
  const closings = new Map<number, number>();
  const open: { name: string; index: number }[] = [];
  const counts = new Map<string, number>();
  const count = (name: string, step: number): unknown => counts.set(name, (counts.get(name) ?? 0) + step);
  for (const [index, { type, name = "" }] of tags.entries()) {
    if (type === "open") {
      open.push({ name, index });
      count(name, 1);
    }
    if (type !== "close" || !counts.get(name)) continue;
    const ended = open.splice(open.findLastIndex((one) => one.name === name));
    for (const one of ended) count(one.name, -1);
    if (ended[0]) closings.set(ended[0].index, index);
  }
  return closings;
}

/** Without the quote marks of the line that its tag is on, and the indentation that all of its later lines share. */
export function unindented(body: string, indent = ""): string {
  const marks = indent.slice(0, indent.lastIndexOf(">") + 1);
  const [first = "", ...rest] = body.split("\n");
  const lines = rest.map((line) => (marks && line.startsWith(marks) ? line.slice(marks.length) : line));
  const shared = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first, ...lines.map((line) => (line.trim() ? line.slice(shared) : ""))].join("\n");
}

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
