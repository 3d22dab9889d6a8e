import type { Token } from "marked";
import { quoted } from "../../content/problem.js";
import { escapeHtml } from "../html/escape.js";
import { anchorsFor, oldFootnoteIds } from "../old-ids.js";
import { blockSyntax, characterBefore, inlineSyntax } from "../tokenizing.js";
import type { ExtensionFactory } from "../types.js";

interface Note {
  readonly label: string;
  readonly tokens: Token[];
  number: number;
  marks: number;
}

// The first line, lines that run on from it, and further blocks that are indented.
const definition =
  /^ {0,3}\[\^([^\]\s]+)\]:[ \t]*(.*(?:\n(?! {0,3}(?:\[[^\]]+\]:|#|```))[ \t]*\S.*|\n+(?: {2,}|\t)\S?.*)*)\n?/;

// `^[..]`, which may hold a link, but is not itself the text of one.
const inlineNote = /^\^\[((?:\\.|[^[\]\\]|\[[^[\]]*\])+)\](?![([])/;

/** Whether the text in `^[…]` is a note, and not a pattern such as `^[a-z]+` or a power such as `2^[n]`. */
const readsAsNote = (text: string, previous: string): boolean =>
  /\p{L}{2}\S* +\S/u.test(text) ||
  (/[^\s/(|=\d]/.test(previous) && /\p{L}{2}/u.test(text) && !/\w-\w-|\w-\w\w-\w|\\/.test(text));

export const extension: ExtensionFactory = (context) => {
  const notes = new Map<string, Note>();
  const used: Note[] = [];
  const markId = (note: Note, mark: number): string => `fnref-${note.number}${mark > 1 ? `-${mark}` : ""}`;
  const { parser } = context.dialect;
  const taken = new Set<string>();
  // Zola's `fn-2` is the note labelled 2, which need not be the second here.
  const isFree = (id: string): boolean => !/^fn-\d+$/.test(id);
  const oldAnchors = (ids: string[]): string => anchorsFor(ids.filter(isFree), taken);
  const markOf = (note: Note): string => {
    if (context.inSummary()) return "";
    note.number ||= used.push(note);
    const old = oldAnchors(oldFootnoteIds(parser, note, note.marks).mark);
    const id = markId(note, ++note.marks);
    return `<sup class="footnote-ref">${old}<a id="${id}" href="#fn-${note.number}" role="doc-noteref">${note.number}</a></sup>`;
  };
  return {
    extensions: [
      blockSyntax({ name: "footnote", start: /\[\^[^\]\s]+\]:/ }, (source, lexer) => {
        const [raw, label = "", text = ""] = definition.exec(source) ?? [];
        if (!raw) return undefined;
        const tokens = lexer.blockTokens(text.replace(/^( {1,4}|\t)/gm, ""), []);
        notes.set(label.toLowerCase(), { label, tokens, number: 0, marks: 0 });
        return { type: "def", raw };
      }),
      inlineSyntax({ name: "inlineFootnote", start: /\^\[/ }, (source, lexer, before) => {
        const [raw, text = ""] = inlineNote.exec(source) ?? [];
        if (!raw || lexer.state.inRawBlock || !readsAsNote(text, characterBefore(before))) return undefined;
        const tokens = [{ type: "paragraph", raw, text, tokens: lexer.inlineTokens(text) }];
        const note = { label: `inline-${notes.size}`, tokens, number: 0, marks: 0 };
        // No label that an author writes has a space in it.
        notes.set(`inline ${notes.size}`, note);
        return { raw, draw: () => markOf(note) };
      }),
      inlineSyntax({ name: "footnoteMark" }, (source) => {
        const [raw, label = ""] = /^\[\^([^\]\s]+)\](?!\()/.exec(source) ?? [];
        if (!raw) return undefined;
        const note = notes.get(label.toLowerCase());
        if (note) return { raw, note, draw: () => markOf(note) };
        if (/^\w+$/.test(label))
          context.warn(raw, `the footnote ${quoted(raw)} has no text; define it below the paragraph`);
        return undefined;
      }),
    ],
    finish(html, marked) {
      if (context.inSummary()) return html;
      const bodies: string[] = [];
      // A note can mark another, which joins the list while it is being walked.
      const drawNotes = (): void => {
        for (let note = used[bodies.length]; note; note = used[bodies.length])
          bodies.push(marked.parser(note.tokens).trimEnd());
      };
      drawNotes();
      // A note that refers to itself is listed too, since that is how a writer lists a note without a mark in the text.
      for (const note of notes.values())
        marked.walkTokens(note.tokens, (token) => {
          if ("note" in token && token.note === note) note.number ||= used.push(note);
        });
      drawNotes();
      for (const [key, { label, number }] of notes)
        if (number === 0 && !key.includes(" "))
          context.warn(
            `[^${label}]:`,
            `the footnote ${quoted(`[^${label}]`)} is not shown, since nothing marks it; write that mark in the text`,
          );
      if (used.length === 0) return html;
      const items = used.map((note, index) => {
        const label = `${escapeHtml(context.word("backToText"))} ${note.number}`;
        const back = Array.from(
          { length: note.marks },
          (_, i) => ` <a class="footnote-back" href="#${markId(note, i + 1)}" aria-label="${label}">↩︎</a>`,
        ).join("");
        const old = oldAnchors(oldFootnoteIds(parser, note).note);
        return `<li id="fn-${note.number}">${old}${bodies[index]?.replace(/(<\/p>)?$/, (end) => back + end)}</li>\n`;
      });
      const title = escapeHtml(context.word("footnotes"));
      return `${html}<section class="footnotes" aria-label="${title}">\n<ol>\n${items.join("")}</ol>\n</section>\n`;
    },
  };
};
