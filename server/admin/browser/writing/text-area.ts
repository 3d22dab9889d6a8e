import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { markdown, markdownLanguage } from "@codemirror/lang-markdown";
import { yamlFrontmatter } from "@codemirror/lang-yaml";
import { setDiagnostics } from "@codemirror/lint";
import { presentableDiff } from "@codemirror/merge";
import { openSearchPanel, search, searchKeymap } from "@codemirror/search";
import { type Annotation, Compartment, type Line, Transaction } from "@codemirror/state";
import { dropCursor, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { html } from "../../markup.js";
import type { FormatName } from "../elements.js";
import type { LineProblem } from "../messages.js";
import { byId, fill, onButtonIn } from "../page.js";
import { showPane } from "../panes.js";
import { follow } from "../preview-pane.js";
import type { PostRef } from "../requests.js";
import { start } from "../start.js";
import { formatting, isInProse, writingKeys } from "./commands.js";
import { completions } from "./completions.js";
import { markedPlaces } from "./insert-file.js";
import { endOfMetadata, proseLook } from "./look.js";
import { markdownFrom } from "./rich-text.js";
import { asWholeLines, type Replaced } from "./whole-lines.js";

interface TextAreaOptions {
  readonly text: string;
  place(): PostRef;
  onChange(): void;
  /** They were pasted, or dropped where the cursor now is. */
  onFiles(files: File[]): void;
}

const diffLimits = { timeout: 500 };

/** The text being edited. */
export class TextArea {
  readonly view: EditorView;
  readonly #gutter = new Compartment();

  constructor({ text, place, onChange, onFiles }: TextAreaOptions) {
    const takeFiles = (data: DataTransfer | null): boolean => {
      const files = [...(data?.files ?? [])];
      if (files.length > 0) onFiles(files);
      return files.length > 0;
    };
    this.view = new EditorView({
      parent: byId("text"),
      doc: text,
      extensions: [
        history(),
        this.#gutter.of([]),
        markedPlaces,
        proseLook,
        dropCursor(),
        search({ top: true }),
        completions(place),
        keymap.of([...writingKeys, ...searchKeymap, ...defaultKeymap, ...historyKeymap]),
        EditorView.domEventHandlers({
          // A word processor puts a picture of the text beside the text itself.
          paste: ({ clipboardData: data }, view) =>
            (!data?.types.includes("text/rtf") && takeFiles(data)) || pasteRichText(data, view),
          drop(event, view) {
            const anchor = event.dataTransfer?.files.length ? view.posAtCoords(event, false) : null;
            if (anchor !== null) view.dispatch({ selection: { anchor } });
            return takeFiles(event.dataTransfer);
          },
        }),
        // It also makes a link of an address that is pasted over a selection.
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
        EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
          if (docChanged) onChange();
          const [{ head }, top] = [state.selection.main, endOfMetadata(state)];
          if (selectionSet)
            follow({
              line: state.doc.lineAt(head).text,
              share: Math.max(0, head - top) / Math.max(1, state.doc.length - top),
            });
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** As one step that can be undone. */
  set text(text: string) {
    this.#change(text, presentableDiff(this.text, text, diffLimits), isolateHistory.of("full"));
  }

  /** For what the writer did not type, such as a merge or a move's new paths. Undo leaves it, and takes back only the typing round it. */
  receive(text: string): void {
    this.#change(
      text,
      asWholeLines(this.text, text, presentableDiff(this.text, text, diffLimits)),
      Transaction.addToHistory.of(false),
    );
  }

  /** Changes only the parts that differ, which keeps the cursor and the steps of Undo in place. */
  #change(text: string, spans: readonly Replaced[], annotations: Annotation<unknown>): void {
    const changes = spans.map(({ fromA, toA, fromB, toB }) => ({
      from: fromA,
      to: toA,
      insert: text.slice(fromB, toB),
    }));
    if (changes.length > 0) this.view.dispatch({ changes, annotations });
  }

  /** One of the toolbar's. */
  run(command: FormatName | "find"): void {
    this.view.focus();
    (command === "find" ? openSearchPanel : formatting[command].run)(this.view);
  }

  showLineNumbers(areShown: boolean): void {
    this.view.dispatch({ effects: this.#gutter.reconfigure(areShown ? lineNumbers() : []) });
  }

  /** Puts the cursor at the first `text`, or at the end. */
  focusAt(text?: string): void {
    const anchor = text === undefined ? this.text.length : Math.max(0, this.text.indexOf(text));
    this.#goTo(anchor);
  }

  showProblems(problems: readonly LineProblem[]): void {
    const diagnostics = problems.map(({ line, severity, message }) => ({
      from: this.#line(line).from,
      to: this.#line(line).to,
      severity,
      message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    const items = problems.map(
      ({ line, severity, message }) =>
        html`<li class="${severity}"><button type="button" value="${line}">Line ${line}</button> ${message}</li>`,
    );
    fill("problems", items);
    onButtonIn("problems", ({ value }) => this.#goTo(this.#line(Number(value)).from));
    byId("problems").hidden = items.length === 0;
  }

  #line(number: number): Line {
    const { doc } = this.view.state;
    return doc.line(Math.min(Math.max(number, 1), doc.lines));
  }

  #goTo(anchor: number): void {
    showPane("text");
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }
}

function pasteRichText(data: DataTransfer | null, view: EditorView): boolean {
  // Some browsers copy the address bar as a link with the page's title.
  const isAddress = /^https?:\/\/\S+$/.test(data?.getData("text/plain").trim() ?? "");
  const html = isAddress || !isInProse(view.state) ? "" : data?.getData("text/html");
  const text = html && markdownFrom(html);
  if (text) view.dispatch(view.state.replaceSelection(text), { scrollIntoView: true, userEvent: "input.paste" });
  return Boolean(text);
}
