// The metadata is in the text all the while. Until it is asked for, it is out of sight, and no key can change it.
import {
  EditorSelection,
  EditorState,
  type Extension,
  StateEffect,
  StateField,
  type Transaction,
} from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { byId } from "../page.js";
import { endOfMetadata, endOfMetadataIn } from "./look.js";

export const showMetadata = StateEffect.define<boolean>();

const isShown = StateField.define<boolean>({
  create: () => false,
  update(wasShown, transaction) {
    const asked = transaction.effects.find((effect) => effect.is(showMetadata));
    if (asked) return asked.value;
    // What the writer has just typed, or a search has found, does not vanish.
    const isTyped = transaction.isUserEvent("input.type") && endOfMetadata(transaction.startState) === 0;
    const isFound = transaction.isUserEvent("select.search");
    const end = endOfMetadata(transaction.state);
    return wasShown || (end > 0 && (isTyped || (isFound && transaction.newSelection.main.from <= end)));
  },
});

/** Where the text in sight starts. */
function startOfShown(state: EditorState): number {
  const end = endOfMetadata(state);
  return end === 0 || end === state.doc.length || state.field(isShown) ? 0 : end + 1;
}

const folded = EditorView.decorations.compute(["doc", isShown], (state) => {
  const start = startOfShown(state);
  return Decoration.set(start > 0 ? Decoration.replace({ block: true }).range(0, start - 1) : []);
});

const isByKey = (transaction: Transaction): boolean =>
  ["input", "delete", "move"].some((event) => transaction.isUserEvent(event));

const guarded = EditorState.transactionFilter.of((transaction) => {
  const start = startOfShown(transaction.startState);
  if (start > 0 && transaction.docChanged && isByKey(transaction)) {
    const changes: { from: number; to: number; insert: string }[] = [];
    transaction.changes.iterChanges((from, to, _from, _to, text) =>
      changes.push({ from, to, insert: text.toString() }),
    );
    const [first] = changes;
    // A whole post that is pasted over the whole text brings its own metadata.
    if (
      first &&
      first.from <= start &&
      first.to === transaction.startState.doc.length &&
      endOfMetadataIn(first.insert) > 0
    )
      return { changes: { ...first, from: 0 }, selection: { anchor: first.insert.length }, userEvent: "input.paste" };
    if (first && first.from < start) {
      const inSight = changes
        .filter(({ to }) => to > start)
        .map((change) => ({ ...change, from: Math.max(change.from, start) }));
      return transaction.isUserEvent("move") ? [] : { changes: inSight, userEvent: "input" };
    }
  }
  const least = startOfShown(transaction.state);
  const { ranges, mainIndex } = transaction.newSelection;
  if (ranges.every(({ from }) => from >= least)) return transaction;
  const kept = ranges.map(({ anchor, head }) => EditorSelection.range(Math.max(anchor, least), Math.max(head, least)));
  return [transaction, { selection: EditorSelection.create(kept, mainIndex), sequential: true }];
});

const button = byId("metadata");

const followed = EditorView.updateListener.of(({ state, view }) => {
  button.hidden = endOfMetadata(state) === 0;
  button.ariaExpanded = String(state.field(isShown));
  button.onclick = () =>
    view.dispatch({ effects: [showMetadata.of(!view.state.field(isShown)), EditorView.scrollIntoView(0)] });
});

export const foldedMetadata: Extension = [isShown, folded, guarded, followed];
