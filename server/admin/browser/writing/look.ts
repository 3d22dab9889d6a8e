// The text is always markdown as typed. This only sets it as prose.
import { syntaxHighlighting } from "@codemirror/language";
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
export const endOfMetadata = ({ doc }: EditorState): number =>
  /^(---|\+\+\+|;;;)[ \t]*\n(.*\n)*?\1[ \t]*$/my.exec(doc.sliceString(0, 65_536))?.[0].length ?? 0;

const metadataLine = Decoration.line({ class: "md-metadata", attributes: { spellcheck: "false" } });

const metadataLines = EditorView.decorations.compute(["doc"], (state) => {
  const end = endOfMetadata(state);
  const length = end && state.doc.lineAt(end).number;
  return Decoration.set(Array.from({ length }, (_, index) => metadataLine.range(state.doc.line(index + 1).from)));
});

export const proseLook: Extension = [
  syntaxHighlighting(highlighter),
  metadataLines,
  EditorView.lineWrapping,
  EditorView.perLineTextDirection.of(true),
];
