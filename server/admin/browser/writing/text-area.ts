// The text being edited.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { markdown, markdownLanguage } from "@codemirror/lang-markdown";
import { yamlFrontmatter } from "@codemirror/lang-yaml";
import { setDiagnostics } from "@codemirror/lint";
import { Change, presentableDiff } from "@codemirror/merge";
import { search, searchKeymap } from "@codemirror/search";
import { type Annotation, Compartment, type Extension, type Line, StateEffect, Transaction } from "@codemirror/state";
import { dropCursor, EditorView, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { html } from "../../markup.js";
import type { LineProblem } from "../messages.js";
import { byId, fill, onButtonIn, setPressed } from "../page.js";
import { showPane } from "../panes.js";
import { start } from "../shown-post.js";
import { isInProse, writingKeys } from "./commands.js";
import { completions } from "./completions.js";
import { foldedMetadata, showMetadata } from "./folded-metadata.js";
import { endOfMetadata, endOfMetadataIn, proseLook } from "./look.js";
import { markdownFrom } from "./rich-text.js";

const gutter = new Compartment();
const metadataEnd = endOfMetadataIn(start.post.text);

export const view = new EditorView({
  parent: byId("text"),
  doc: start.post.text,
  selection: { anchor: Math.min(metadataEnd && metadataEnd + 1, start.post.text.length) },
  extensions: [
    history(),
    gutter.of([]),
    proseLook,
    foldedMetadata,
    dropCursor(),
    search({ top: true }),
    completions,
    keymap.of([...writingKeys, ...searchKeymap, ...defaultKeymap, ...historyKeymap]),
    EditorView.domEventHandlers({ paste: ({ clipboardData }) => pasteRichText(clipboardData) }),
    // `markdown()` also makes a link of an address that is pasted over a selection.
    yamlFrontmatter({ content: markdown({ base: markdownLanguage, addKeymap: false }) }),
    EditorView.cspNonce.of(start.nonce),
    EditorView.scrollMargins.of(() => ({ bottom: 48 })),
    EditorView.contentAttributes.of({
      "aria-label": "Text of the post",
      spellcheck: "true",
      autocorrect: "on",
      autocapitalize: "sentences",
      writingsuggestions: "true",
      tabindex: "0",
    }),
  ],
});

export const extend = (extension: Extension): void =>
  view.dispatch({ effects: StateEffect.appendConfig.of(extension) });

export function onTyping(listener: (update: ViewUpdate) => void): void {
  extend(EditorView.updateListener.of((update) => update.docChanged && listener(update)));
}

export const typedText = (): string => view.state.doc.toString();

const differencesTo = (text: string): readonly Change[] => presentableDiff(typedText(), text, { timeout: 500 });

/** Replaces the editor's text, as one step that can be undone. */
export const replaceText = (text: string): void => change(text, differencesTo(text), isolateHistory.of("full"));

/**
 * Applies changes that the writer did not type, such as a merge or a move's new paths. Undo leaves these changes, and
 * takes back only the typing round them.
 */
export function receiveText(text: string): void {
  change(text, asWholeLines(typedText(), text, differencesTo(text)), Transaction.addToHistory.of(false));
}

const startsLine = (text: string, at: number): boolean => at === 0 || text[at - 1] === "\n";

/** Widens changes to the lines that they touch. Undoing the typing round a changed word would leave that word by itself. */
function asWholeLines(before: string, after: string, changes: readonly Change[]): Change[] {
  const widened: Change[] = [];
  for (const { fromA, toA, fromB, toB } of changes) {
    const isWhole = startsLine(before, fromA) && startsLine(before, toA) && startsLine(after, toB);
    const back = startsLine(before, fromA) ? 0 : fromA - 1 - before.lastIndexOf("\n", fromA - 1);
    const ahead = isWhole ? 0 : `${before}\n`.indexOf("\n", toA) - toA;
    const last = widened.at(-1);
    const start = last && fromA - back <= last.toA ? widened.pop() : undefined;
    widened.push(new Change(start?.fromA ?? fromA - back, toA + ahead, start?.fromB ?? fromB - back, toB + ahead));
  }
  return widened;
}

/** Changes only the parts that differ, which keeps the cursor and the steps of Undo in place. */
function change(text: string, spans: readonly Change[], annotations: Annotation<unknown>): void {
  const changes = spans.map(({ fromA, toA, fromB, toB }) => ({ from: fromA, to: toA, insert: text.slice(fromB, toB) }));
  if (changes.length > 0) view.dispatch({ changes, annotations });
}

byId("line-numbers").onclick = () => {
  const areShown = byId("line-numbers").ariaPressed !== "true";
  setPressed("line-numbers", areShown);
  view.dispatch({ effects: gutter.reconfigure(areShown ? lineNumbers() : []) });
};

export const focusAtEnd = (): void => goTo(view.state.doc.length);

function goTo(anchor: number): void {
  showPane("text");
  const effects = anchor < endOfMetadata(view.state) ? showMetadata.of(true) : [];
  view.dispatch({ selection: { anchor }, effects, scrollIntoView: true });
  view.focus();
}

const lineOf = (number: number): Line => view.state.doc.line(Math.min(Math.max(number, 1), view.state.doc.lines));

export function showProblems(problems: readonly LineProblem[]): void {
  const marks = problems.map((problem) => ({
    ...problem,
    from: lineOf(problem.line).from,
    to: lineOf(problem.line).to,
  }));
  view.dispatch(setDiagnostics(view.state, marks));
  const items = problems.map(
    ({ line, severity, message }) =>
      html`<li class="${severity}"><button type="button" value="${line}">Line ${line}</button> ${message}</li>`,
  );
  fill("problems", items);
  onButtonIn("problems", ({ value }) => goTo(lineOf(Number(value)).from));
  byId("problems").hidden = items.length === 0;
}

function pasteRichText(data: DataTransfer | null): boolean {
  // Some browsers copy the address bar as a link with the page's title.
  const isAddress = /^https?:\/\/\S+$/.test(data?.getData("text/plain").trim() ?? "");
  const html = isAddress || !isInProse(view.state) ? "" : data?.getData("text/html");
  const text = html && markdownFrom(html);
  if (text) view.dispatch(view.state.replaceSelection(text), { scrollIntoView: true, userEvent: "input.paste" });
  return Boolean(text);
}
