// Each passage that both sides have changed is a merge view: their words, beside the words that will be saved.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { MergeView } from "@codemirror/merge";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { Conflict, PageWithText } from "../messages.js";
import { ask, byId, find, make, startText } from "../page.js";

const { nonce }: PageWithText = JSON.parse(startText);

/** What each side is called. */
type SideNames = Readonly<Record<"yours" | "theirs", string>>;

/** How a conflict was settled: by taking one side, or passage by passage, which gives the whole text. */
export type Settlement = { readonly side: "yours" | "theirs" } | { readonly text: string };

const withoutEnd = (text: string): string => text.replace(/\n$/, "");

function showPassage({ passages, between }: Conflict, index: number, names: SideNames) {
  const [sides = { yours: "", theirs: "" }, before = "", number] = [passages[index], between[index], index + 1];
  const isInMetadata =
    between
      .slice(0, number)
      .join("")
      .match(/^(---|\+\+\+)$/gm)?.length === 1;
  let isSettled = false;
  const named = (label: string) => [
    EditorView.lineWrapping,
    EditorView.cspNonce.of(nonce),
    EditorView.contentAttributes.of({ "aria-label": `${label}, passage ${number}`, "data-name": label, tabindex: "0" }),
  ];
  const merge = new MergeView({
    a: { doc: withoutEnd(sides.theirs), extensions: [named(names.theirs), EditorState.readOnly.of(true)] },
    b: {
      doc: withoutEnd(sides.yours),
      extensions: [
        named("To be saved"),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.updateListener.of(({ docChanged }) => docChanged && mark()),
      ],
    },
    gutter: false,
  });
  const both = [sides.yours, sides.theirs].filter(Boolean).join(/\n\n$/.test(before) ? "\n" : "");
  const texts = [sides.yours, sides.theirs, both];
  const buttons = [names.yours, names.theirs, "Both"].map((name, index) =>
    make("button", { type: "button", ariaPressed: "false", onclick: () => take(texts[index] ?? "") }, name),
  );
  // "Both" is not offered where the two sides set the same key, since metadata cannot have a key twice.
  const [yourKey, theirKey] = [sides.yours, sides.theirs].map((text) => /^[\w-]+(?=\s*[:=])/.exec(text)?.[0]);
  if (isInMetadata && yourKey && yourKey === theirKey) buttons.pop();
  const chosen = (): number => texts.map(withoutEnd).indexOf(merge.b.state.doc.toString());
  function mark(): void {
    isSettled = true;
    for (const [index, button] of buttons.entries()) button.ariaPressed = String(index === chosen());
  }
  function take(text: string): void {
    merge.b.dispatch({ changes: { from: 0, to: merge.b.state.doc.length, insert: withoutEnd(text) } });
    mark();
  }
  const lead = before.trimEnd().split("\n").at(-1)?.slice(-80) ?? "";
  const legend = make(
    "legend",
    {},
    `Passage ${number} `,
    make("small", {}, /\p{L}/u.test(lead) ? `after “${lead}”` : ""),
  );
  byId("passages").append(make("fieldset", {}, legend, merge.dom, make("div", { className: "row" }, ...buttons)));
  return {
    merge,
    unsettled: () => (isSettled ? undefined : buttons[0]),
    text: (): string => texts[chosen()] ?? merge.b.state.doc.toString().replace(/(?<=.)$/s, "\n"),
  };
}

/** Without passages, one side is chosen whole. Undefined if the writer gives up. */
export async function askAboutConflict(
  message: string,
  conflict: Conflict | null,
  names: SideNames,
): Promise<Settlement | undefined> {
  const { passages = [], between = [], withYours = "", theirs } = conflict ?? {};
  const advice = passages.length > 0 ? " Choose for each passage, or reword it. All other changes of both stay." : "";
  byId("conflict-reason").textContent = message + advice;
  byId("passages").replaceChildren();
  byId("unsettled").textContent = "";
  const views = conflict ? passages.map((_, index) => showPassage(conflict, index, names)) : [];
  for (const button of find("conflict", HTMLDialogElement).querySelectorAll<HTMLButtonElement>("button[value]")) {
    button.hidden = button.value === "both" ? views.length === 0 : button.value === "theirs" && theirs === null;
    if (button.value !== "both") continue;
    button.onclick = (event) => {
      const first = views.map((view) => view.unsettled()).find(Boolean);
      if (!first) return;
      event.preventDefault();
      byId("unsettled").textContent = "Choose for every passage first.";
      first.focus();
    };
  }
  const choice = await ask("conflict");
  const text = between.map((part, index) => part + (views[index]?.text() ?? "")).join("");
  for (const { merge } of views) merge.destroy();
  if (choice === "yours" || choice === "theirs") return { side: choice };
  return choice && { text: withYours.endsWith("\n") ? text : withoutEnd(text) };
}
