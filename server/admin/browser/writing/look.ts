// The editor's text is always the markdown as it was typed. This file only styles it to look like prose.
import { syntaxHighlighting, syntaxTree } from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";

const highlighter = tagHighlighter([
  { tag: tags.heading1, class: "md-strong md-h1" },
  { tag: tags.heading2, class: "md-strong md-h2" },
  { tag: tags.heading3, class: "md-strong md-h3" },
  { tag: [tags.heading, tags.strong], class: "md-strong" },
  { tag: [tags.emphasis, tags.quote], class: "md-emphasis" },
  { tag: tags.strikethrough, class: "md-struck" },
  { tag: [tags.link, tags.propertyName], class: "md-link" },
  { tag: tags.url, class: "md-address" },
  { tag: tags.monospace, class: "md-code" },
  { tag: [tags.processingInstruction, tags.meta, tags.comment], class: "md-quiet" },
]);

/** Where fenced metadata ends, or 0 if the text starts with none. */
export const endOfMetadata = ({ doc }: EditorState): number => endOfMetadataIn(doc.sliceString(0, 65_536));

export const endOfMetadataIn = (text: string): number =>
  /^(---|\+\+\+|;;;)[ \t]*\n(.*\n)*?\1[ \t]*$/my.exec(text)?.[0].length ?? 0;

const metadataLine = Decoration.line({ class: "md-metadata", attributes: { spellcheck: "false" } });

const metadataLines = EditorView.decorations.compute(["doc"], (state) => {
  const end = endOfMetadata(state);
  const length = end && state.doc.lineAt(end).number;
  return Decoration.set(Array.from({ length }, (_, index) => metadataLine.range(state.doc.line(index + 1).from)));
});

const tableLine = Decoration.line({ class: "md-table" });

/** A table's columns line up only in a font of one width. */
const tableLines = EditorView.decorations.of((view) => {
  const { doc } = view.state;
  const starts = new Set<number>();
  syntaxTree(view.state).iterate({
    ...view.viewport,
    enter({ name, from, to }) {
      if (name !== "Table") return;
      for (let line = doc.lineAt(from).number; line <= doc.lineAt(to).number; line++) starts.add(doc.line(line).from);
    },
  });
  return Decoration.set([...starts].map((start) => tableLine.range(start)));
});

export const proseLook: Extension = [
  tableLines,
  syntaxHighlighting(highlighter),
  metadataLines,
  EditorView.lineWrapping,
  EditorView.perLineTextDirection.of(true),
];
