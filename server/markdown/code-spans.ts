// Which stretches of a markdown text are code. marked keeps no offsets, so Lezer's parser is asked, and a test holds the two together.
import { createRequire } from "node:module";
import type { BlockContext, Line, MarkdownConfig, MarkdownParser } from "@lezer/markdown";
import { orUndefined } from "../base/errors.js";
import { memoByText } from "../base/memo.js";
import { withDeadline } from "../content/deadline.js";
import { fenceMarkIn } from "./fence-info.js";

/**
 * `drawn` is the text as readers get it. `templated` is one that still holds template tags or JSX, whose indentation and
 * HTML say nothing yet: only fences and backticks make code there.
 */
export type CodeReading = "drawn" | "templated";

/** A block takes up whole lines. */
type CodeSpan = readonly [start: number, end: number, isBlock: boolean];

/** What starts a footnote, a definition or an admonition. The lines that are indented below one are prose. */
const noteOpening = /(?:\[\^[^\]\s]+\]:|:(?=[ \t])|(?:!!!|\?\?\?\+?)(?= \w))[ \t]*/y;

function noteOpeningIn(line: Line): string | undefined {
  noteOpening.lastIndex = line.pos;
  return line.indent - line.baseIndent < 4 ? noteOpening.exec(line.text)?.[0] : undefined;
}

const notes: MarkdownConfig = {
  defineNodes: [
    {
      name: "Note",
      block: true,
      composite(_context, line) {
        const indent = line.indent - line.baseIndent;
        if (line.pos < line.text.length && indent >= 2) line.moveBaseColumn(line.baseIndent + Math.min(indent, 4));
        return line.pos === line.text.length || indent >= 2;
      },
    },
  ],
  parseBlock: [
    {
      name: "Note",
      before: "FencedCode",
      parse(context, line) {
        const opening = noteOpeningIn(line);
        if (opening === undefined) return false;
        context.startComposite("Note", line.pos);
        line.moveBase(line.pos + opening.length);
        return null;
      },
      endLeaf: (_context, line) => noteOpeningIn(line) !== undefined,
    },
  ],
};

/** Lezer lets a block of HTML in a quote run past a line that holds only `>`. This container around it ends there. */
const quotedHtml: MarkdownConfig = {
  defineNodes: [{ name: "QuotedHtml", block: true, composite: (_context, line) => line.pos < line.text.length }],
  parseBlock: [
    {
      name: "QuotedHtml",
      before: "HTMLBlock",
      parse(context, line) {
        const [before, rest] = [line.text.slice(0, line.pos), line.text.slice(line.pos)];
        const endsAtBlankLine = /^<(?![!?]|(?:script|pre|style|textarea)\b)/i.test(rest);
        if (!endsAtBlankLine || !before.includes(">") || context.parentType().name === "QuotedHtml") return false;
        context.startComposite("QuotedHtml", line.pos);
        return null;
      },
    },
  ],
};

const justClosed = new WeakSet<BlockContext>();
const fenceMark = (line: Line): string => fenceMarkIn(line.text.slice(line.pos));
/** The length of a fence's mark, made negative for tildes, since a Lezer container can keep only one number. */
const fenceSize = (mark: string): number => (mark.startsWith("~") ? -mark.length : mark.length);

/** Where indentation makes no code, a fence closes however far in it stands. This container around it takes the indentation off. */
const indentedFences: MarkdownConfig = {
  defineNodes: [
    {
      name: "Fence",
      block: true,
      composite(context, line, size) {
        if (justClosed.delete(context)) return false;
        const mark = fenceMark(line);
        if (fenceSize(mark) / size >= 1 && line.text.slice(line.pos).trimEnd() === mark) {
          line.moveBase(line.pos);
          justClosed.add(context);
        }
        return true;
      },
    },
  ],
  parseBlock: [
    {
      name: "Fence",
      before: "FencedCode",
      parse(context, line) {
        const mark = fenceMark(line);
        if (mark === "" || context.parentType().name === "Fence") return false;
        justClosed.delete(context);
        context.startComposite("Fence", line.pos, fenceSize(mark));
        return null;
      },
      // Lezer lets no deeply indented line end a paragraph, so this ends the paragraph at an indented fence.
      leaf: () => ({
        nextLine(context, line, leaf) {
          if (fenceMark(line) === "") return false;
          const inline = context.parser.parseInline(leaf.content, leaf.start);
          context.addLeafElement(leaf, context.elt("Paragraph", leaf.start, leaf.start + leaf.content.length, inline));
          return true;
        },
        finish: () => false,
      }),
    },
  ],
};

const require = createRequire(import.meta.url);

/** Loaded on first use, which most blogs never come to. */
const parserFor = memoByText((reading): MarkdownParser => {
  const { parser, Table }: typeof import("@lezer/markdown") = require("@lezer/markdown");
  // None of these decides where code is.
  const plain = parser.configure({ remove: ["Emphasis", "Entity", "HardBreak"] });
  if (reading === "drawn") return plain.configure([Table, notes, quotedHtml]);
  return plain.configure([{ remove: ["IndentedCode", "HTMLBlock"] }, indentedFences]);
});

const signs: Record<CodeReading, RegExp> = { drawn: /`|~~~| {4}|\t/, templated: /`|~~~/ };

/** The stretches of code in a text with Unix line ends, in order. */
export function codeSpans(text: string, reading: CodeReading): CodeSpan[] {
  if (!signs[reading].test(text)) return [];
  const spans: CodeSpan[] = [];
  const tree = parserFor(reading).parse(text);
  tree.iterate({
    enter({ name, from, to }) {
      if (name === "InlineCode") spans.push([from, to, false]);
      else if (name === "FencedCode" || name === "CodeBlock") {
        const start = from === 0 ? 0 : text.lastIndexOf("\n", from - 1) + 1;
        spans.push([start, text[to - 1] === "\n" ? to : text.indexOf("\n", to) + 1 || text.length, true]);
      }
    },
  });
  return spans;
}

export const blanked = (text: string): string => text.replace(/[^\n]/g, "x");

export function withSpansMasked(text: string, spans: readonly CodeSpan[]): string {
  let masked = "";
  for (const [start, end] of spans) masked += text.slice(masked.length, start) + blanked(text.slice(start, end));
  return masked + text.slice(masked.length);
}

/** The text with its code blanked out, so that a search of it finds syntax only in prose, at the same offsets. */
export const withCodeMasked = (text: string, reading: CodeReading): string =>
  withSpansMasked(text, codeSpans(text, reading));

const longestUntimed = 10_000;

/** For the main thread, since Lezer takes quadratic time on some texts. Undefined if it takes too long. */
export function withCodeMaskedInTime(text: string): string | undefined {
  if (text.length <= longestUntimed) return withCodeMasked(text, "drawn");
  // The deadline must not interrupt a module that is half loaded.
  parserFor("drawn");
  return orUndefined(() => withDeadline(250, () => withCodeMasked(text, "drawn")));
}

/** How far past a match the backtick is looked for that would make it code. */
const longestInlineCode = 2000;

/**
 * The matches of `wanted` outside code, for an extension that looks ahead for its end before marked has tokens for what
 * lies between. The text is scanned little further than the caller reads.
 */
export function* matchesOutsideCode(text: string, wanted: RegExp, reading: CodeReading): Generator<RegExpExecArray> {
  const pattern = new RegExp(wanted, `g${wanted.flags}`);
  let spansAhead: CodeSpan[] = [];
  let scanned = -1;
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    const at = found.index;
    if (at > scanned) {
      scanned = 2 * at;
      const start = text.slice(0, scanned + longestInlineCode);
      spansAhead = codeSpans(start.slice(0, start.indexOf("\n\n", scanned) + 1 || undefined), reading).reverse();
    }
    while ((spansAhead.at(-1)?.[1] ?? Infinity) <= at) spansAhead.pop();
    const [from = Infinity, to = 0, isBlock] = spansAhead.at(-1) ?? [];
    // A match at the start of a line counts even in inline code, since it ends the paragraph that a stray backtick is
    // in.
    if (from <= at && (isBlock || text[at - 1] !== "\n")) pattern.lastIndex = to;
    else yield found;
  }
}

/** Like `matchesOutsideCode`, but also skips the matches in HTML comments. */
export function* matchesInProse(text: string, wanted: RegExp, reading: CodeReading): Generator<RegExpExecArray> {
  let commentEnd = 0;
  for (const found of matchesOutsideCode(text, new RegExp(`<!--|${wanted.source}`, wanted.flags), reading)) {
    if (found.index < commentEnd) continue;
    if (found[0] === "<!--") commentEnd = text.indexOf("-->", found.index + 2) + 1 || text.length;
    else yield found;
  }
}
