import type { PostFile } from "../messages.js";
import { endOfMetadata } from "./look.js";
import { onTyping, view } from "./text-area.js";

/** For each file that is being added, the place in the text where it is to go, and later the place of its alt text. */
const places = new Map<object, { readonly from: number; readonly to: number }>();

// The places follow the text while the writer types on. What is typed at a reserved place goes after that place.
onTyping(({ changes }) => {
  for (const [owner, { from, to }] of places)
    places.set(owner, { from: changes.mapPos(from, -1), to: changes.mapPos(to, from === to ? -1 : 1) });
});

/** Remembers where a file is to go: at the cursor, but never inside a word or the metadata. */
export function reservePlace(owner: object): void {
  const { state } = view;
  const { head } = state.selection.main;
  const word = state.wordAt(head);
  const at = Math.max(
    word && word.from < head ? word.to : head,
    Math.min(endOfMetadata(state) && endOfMetadata(state) + 1, state.doc.length),
  );
  places.set(owner, { from: at, to: at });
}

const escaped = (text: string): string => text.replace(/[[\]\\]/g, "\\$&");

/**
 * Puts a file at the owner's place, as a paragraph of its own, and moves that place to its alt text. The files in
 * `later` were given together with it, and so follow it.
 */
export function insertFile(
  owner: object,
  { kind, address }: PostFile,
  label: string,
  later: readonly object[] = [],
): void {
  const { state } = view;
  const at = places.get(owner)?.from ?? state.doc.length;
  const [before, after] = [state.sliceDoc(Math.max(0, at - 2), at), state.sliceDoc(at, at + 2)];
  // Images on neighbouring lines are a gallery.
  const followsImage =
    kind === "image" && at > 0 && before.endsWith("\n") && state.doc.lineAt(at - 1).text.startsWith("![");
  const lead = at === 0 || followsImage ? "" : "\n\n".slice(/\n*$/.exec(before)?.[0].length);
  const trail = after === "" || after.startsWith("\n") ? "\n" : "\n\n";
  const markup =
    kind === "audio"
      ? `<audio controls src="${address}"></audio>`
      : `${kind === "image" ? "!" : ""}[${escaped(label)}](${address})`;
  const [start, end] = [at + lead.length, at + lead.length + markup.length + 1];
  const alt = { from: start + 2, to: start + 2 + escaped(label).length };
  const followers = later.filter((other) => places.get(other)?.from === at);
  const changes = state.changes({ from: at, insert: lead + markup + trail });
  view.dispatch({ changes, selection: state.selection.map(changes, 1) });
  if (kind === "image") places.set(owner, alt);
  else places.delete(owner);
  for (const other of followers) places.set(other, { from: end, to: end });
}

/** Does nothing if the image has been deleted or rewritten since. */
export function setAltText(owner: object, text: string): void {
  const { state } = view;
  const span = places.get(owner);
  if (!span || state.sliceDoc(span.from - 2, span.from) !== "![" || state.sliceDoc(span.to, span.to + 2) !== "](")
    return;
  const insert = escaped(text);
  view.dispatch({ changes: { ...span, insert } });
  places.set(owner, { from: span.from, to: span.from + insert.length });
}
