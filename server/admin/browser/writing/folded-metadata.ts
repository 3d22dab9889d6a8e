// The metadata is out of sight until it is asked for, or until the cursor or a key reaches it. It is in the text all the while.
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { byId } from "../page.js";
import { endOfMetadata } from "./look.js";

const setShown = StateEffect.define<boolean>();

const isShown = StateField.define<boolean>({
  create: () => false,
  update(wasShown, transaction) {
    const asked = transaction.effects.find((effect) => effect.is(setShown));
    if (asked) return asked.value;
    const end = endOfMetadata(transaction.state);
    const isReached =
      transaction.selection !== undefined && transaction.newSelection.ranges.some(({ from }) => from <= end);
    return wasShown || (end > 0 && isReached);
  },
});

const folded = EditorView.decorations.compute(["doc", isShown], (state) => {
  const end = endOfMetadata(state);
  return end === 0 || end === state.doc.length || state.field(isShown)
    ? Decoration.none
    : Decoration.set(Decoration.replace({ block: true }).range(0, end));
});

const button = byId("metadata");

const followed = EditorView.updateListener.of(({ state, view }) => {
  const end = endOfMetadata(state);
  button.hidden = end === 0;
  button.ariaExpanded = String(state.field(isShown));
  button.onclick = () => {
    const anchor = Math.min(Math.max(view.state.selection.main.head, end + 1), view.state.doc.length);
    view.dispatch({ effects: setShown.of(!view.state.field(isShown)), selection: { anchor } });
    view.scrollDOM.scrollTop = 0;
  };
});

export const foldedMetadata: Extension = [isShown, folded, followed];
