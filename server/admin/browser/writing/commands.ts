// Formatting. Each command is one step that can be undone, and most take their own work away when they are given again.

import { deleteMarkupBackward, insertNewlineContinueMarkupCommand } from "@codemirror/lang-markdown";
import { syntaxTree } from "@codemirror/language";
import { type ChangeSpec, EditorSelection, type EditorState, type Line } from "@codemirror/state";
import type { Command, KeyBinding } from "@codemirror/view";
import type { FormatName } from "../elements.js";
import { endOfMetadata } from "./look.js";

type SyntaxNode = ReturnType<typeof syntaxTree>["topNode"];

function around(state: EditorState, at: number, name: RegExp, side: -1 | 1 = -1): SyntaxNode | undefined {
  let node: SyntaxNode | null = syntaxTree(state).resolveInner(at, side);
  while (node && !name.test(node.name)) node = node.parent;
  return node ?? undefined;
}

/** Whether what is typed at the cursor is markdown, and not code or metadata. */
export function isInProse(state: EditorState): boolean {
  const { from } = state.selection.main;
  const metadata = endOfMetadata(state);
  return (metadata === 0 || from > metadata) && !around(state, from, /^(FencedCode|CodeBlock|InlineCode)$/);
}

/** The selection without the spaces at its ends, which would keep a mark from working; or the word at the cursor. */
function wordsAt(state: EditorState): { from: number; to: number } {
  const range = state.selection.main;
  const text = state.sliceDoc(range.from, range.to);
  if (text.trim() === "") return state.wordAt(range.head) ?? { from: range.head, to: range.head };
  return { from: range.to - text.trimStart().length, to: range.from + text.trimEnd().length };
}

function inline(mark: string, nodeName: string): Command {
  return ({ state, dispatch }) => {
    const { empty, head, from: start } = state.selection.main;
    const { firstChild: opening, lastChild: closing } = around(state, start, new RegExp(`^${nodeName}$`), 1) ?? {};
    // Just before a closing mark, the command steps past the mark, so that typing goes on in plain text. A pair of
    // marks with nothing between them is removed.
    if (
      empty &&
      state.sliceDoc(head, head + mark.length) === mark &&
      (head === closing?.from || state.sliceDoc(head - mark.length, head) === mark)
    ) {
      const isUnused = state.sliceDoc(head - mark.length, head) === mark && head !== closing?.from;
      dispatch(
        isUnused
          ? { changes: { from: head - mark.length, to: head + mark.length } }
          : { selection: { anchor: head + mark.length } },
      );
    } else if (opening && closing) {
      dispatch({ changes: [opening, closing].map(({ from, to }) => ({ from, to })), userEvent: "input" });
    } else {
      const { from, to } = wordsAt(state);
      const changes = [from, to].map((at) => ({ from: at, insert: mark }));
      const selection = empty
        ? EditorSelection.cursor(head + mark.length)
        : EditorSelection.range(from + mark.length, to + mark.length);
      dispatch({ changes, selection, userEvent: "input" });
    }
    return true;
  };
}

function selectedLines({ doc, selection: { main } }: EditorState): Line[] {
  const [first, last] = [doc.lineAt(main.from).number, doc.lineAt(Math.max(main.from, main.to - 1)).number];
  return Array.from({ length: last - first + 1 }, (_, index) => doc.line(first + index));
}

/** Replaces what `old` matches at the start of each selected line. */
function lineStarts(
  old: RegExp,
  startFor: (index: number, lines: readonly Line[]) => string,
  withBlank = false,
): Command {
  return ({ state, dispatch }) => {
    const all = selectedLines(state);
    const lines = all.length > 1 && !withBlank ? all.filter(({ text }) => text.trim() !== "") : all;
    const specs: ChangeSpec[] = lines.map(({ from, text }, index) => {
      const indent = text.length - text.trimStart().length;
      const length = old.exec(text.trimStart())?.[0].length ?? 0;
      return { from: from + indent, to: from + indent + length, insert: startFor(index, lines) };
    });
    const changes = state.changes(specs);
    dispatch({ changes, selection: state.selection.map(changes, 1), userEvent: "input" });
    return true;
  };
}

const allStartWith = (lines: readonly Line[], start: RegExp): boolean =>
  lines.every(({ text }) => start.test(text.trimStart()));

const [bullet, number, quote, hashes] = [/^[-*+] +/, /^\d+[.)] +/, /^> ?/, /^#{1,6} +/];
const anyItem = new RegExp(`${bullet.source}|${number.source}`);

const heading = (level: number): Command =>
  lineStarts(hashes, (_, lines) => (allStartWith(lines, new RegExp(`^#{${level}} `)) ? "" : `${"#".repeat(level)} `));

const link: Command = ({ state, dispatch }) => {
  const address = around(state, state.selection.main.from, /^Link$/, 1)?.getChild("URL");
  const { from, to } = wordsAt(state);
  const text = state.sliceDoc(from, to);
  const [insert, cursor] =
    /^https?:\/\/\S+$/.test(text) || !text ? [`[](${text})`, 1] : [`[${text}]()`, text.length + 3];
  if (address) dispatch({ selection: { anchor: address.from, head: address.to } });
  else dispatch({ changes: { from, to, insert }, selection: { anchor: from + cursor }, userEvent: "input" });
  return true;
};

const code: Command = (view) => {
  const lines = selectedLines(view.state);
  const [first, last] = [lines[0], lines.at(-1)];
  if (!first || !last || (lines.length === 1 && first.text !== "")) return inline("`", "InlineCode")(view);
  const changes = [
    { from: first.from, insert: "```\n" },
    { from: last.to, insert: "\n```" },
  ];
  view.dispatch({ changes, selection: { anchor: first.from + 4, head: last.to + 4 }, userEvent: "input" });
  return true;
};

/** Enter on an empty item ends a list or a quote. Without a blank line, the next words would still belong to it. */
const endBlock: Command = ({ state, dispatch }) => {
  const { empty, head } = state.selection.main;
  const { from, to, text, number: line } = state.doc.lineAt(head);
  if (!empty || head !== to || !/^([-*+]|\d+[.)]|>)( +\[ \])? +$/.test(text) || !isInProse(state)) return false;
  const insert = line > 1 && state.doc.line(line - 1).text.trim() !== "" ? "\n" : "";
  dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + insert.length },
    scrollIntoView: true,
    userEvent: "input",
  });
  return true;
};

/** Each formatting command and its shortcut, under the name of its button in the toolbar. */
export const formatting: Readonly<Record<FormatName, KeyBinding & { key: string; run: Command }>> = {
  bold: { key: "Mod-b", run: inline("**", "StrongEmphasis") },
  italic: { key: "Mod-i", run: inline("*", "Emphasis") },
  heading: { key: "Mod-Alt-2", run: heading(2) },
  link: { key: "Mod-k", run: link },
  quote: { key: "Mod-Shift-9", run: lineStarts(quote, (_, lines) => (allStartWith(lines, quote) ? "" : "> "), true) },
  bullets: { key: "Mod-Shift-8", run: lineStarts(anyItem, (_, lines) => (allStartWith(lines, bullet) ? "" : "- ")) },
  numbers: {
    key: "Mod-Shift-7",
    run: lineStarts(anyItem, (index, lines) => (allStartWith(lines, number) ? "" : `${index + 1}. `)),
  },
  code: { key: "Mod-e", run: code },
};

export const writingKeys: readonly KeyBinding[] = [
  ...Object.values(formatting).map((binding) => ({ ...binding, preventDefault: true })),
  ...[1, 3, 4].map((level) => ({ key: `Mod-Alt-${level}`, run: heading(level) })),
  { key: "Mod-Shift-x", run: inline("~~", "Strikethrough") },
  { key: "Enter", run: endBlock },
  { key: "Enter", run: insertNewlineContinueMarkupCommand({ nonTightLists: false }) },
  { key: "Backspace", run: deleteMarkupBackward },
];
