// Places in the text that stay where they are while the writer types on: where a file was dropped, and then its alt text.
import { type EditorState, StateEffect, StateField } from "@codemirror/state";

interface MarkedRange {
  readonly from: number;
  readonly to: number;
}

/** Undefined forgets the place. */
export const markPlace = StateEffect.define<readonly [owner: object, span: MarkedRange | undefined]>();

export const markedPlaces = StateField.define<ReadonlyMap<object, MarkedRange>>({
  create: () => new Map(),
  update(places, { changes, effects }) {
    const next = new Map<object, MarkedRange>();
    // What is typed at a place goes after it.
    for (const [owner, { from, to }] of places)
      next.set(owner, { from: changes.mapPos(from, -1), to: changes.mapPos(to, from === to ? -1 : 1) });
    for (const effect of effects) {
      if (!effect.is(markPlace)) continue;
      const [owner, span] = effect.value;
      if (span) next.set(owner, span);
      else next.delete(owner);
    }
    return next;
  },
});

export const placeOf = (state: EditorState, owner: object): MarkedRange | undefined =>
  state.field(markedPlaces).get(owner);
