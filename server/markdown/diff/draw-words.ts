// Words as HTML again, each in its own styles, with `<del>` and `<ins>` round those that changed.
import { escapeHtml } from "../html/escape.js";
import { type Attributes, openingTag } from "../html/scan.js";
import type { DiffWord, InlineStyle } from "./blocks.js";
import { hasClass } from "./html-tree.js";
import type { WordRun } from "./pairing.js";

type WordPieces = DiffWord["pieces"];

/** What was removed must not be the target of a link. */
export const withoutIds = ({ id: _id, name: _name, ...attributes }: Attributes): Attributes => attributes;

const piecesIn = (words: readonly DiffWord[]): WordPieces => words.flatMap(({ pieces }) => pieces);
const textOf = (words: readonly DiffWord[]): string => words.map(({ text }) => text).join("");

/** The details that a reader does not see at once: the addresses of links, titles, and pictures' alternative texts. */
function detailsOf(pieces: WordPieces): Set<string> {
  const elements = pieces.flatMap(({ styles, thing }) => [...styles, ...(thing ? [thing.element] : [])]);
  const details = elements.flatMap(({ attributes }) =>
    hasClass({ attributes }, "enlarge") ? [] : [attributes.href, attributes.title, attributes.alt],
  );
  return new Set(details.filter((detail): detail is string => Boolean(detail)));
}

const sourcesIn = (pieces: WordPieces): string => pieces.map(({ thing }) => thing?.element.attributes.src).join("");

/** The styles that all of `pieces` start with. A change stays inside those, so as not to cut a link in three. */
function sharedStyles([first, ...others]: WordPieces): readonly InlineStyle[] {
  const { styles = [] } = first ?? {};
  const end = styles.findIndex(
    ({ tag, look }, depth) =>
      !look || others.some((one) => one.styles[depth]?.look !== look || one.styles[depth].tag !== tag),
  );
  return end < 0 ? styles : styles.slice(0, end);
}

function markedPieces({ removed, added }: WordRun): WordPieces {
  const [old, present] = [piecesIn(removed), piecesIn(added)];
  const shared = sharedStyles([...present, ...old]);
  const [oldDetails, details] = [detailsOf(old), detailsOf(present)];
  const isLookalike = textOf(removed) === textOf(added) || (oldDetails.size > 0 && details.size > 0);
  const mark = (tag: string, pieces: WordPieces, own: Set<string>, others: Set<string>): WordPieces => {
    // The stylesheet draws the detail from an attribute, so that it is no part of the text.
    const detail =
      isLookalike && sourcesIn(old) === sourcesIn(present) && [...own].filter((one) => !others.has(one)).join(", ");
    const change: InlineStyle = { tag, attributes: detail ? { "data-detail": detail } : {}, look: tag };
    return pieces.map((piece) => ({ ...piece, styles: [...shared, change, ...piece.styles.slice(shared.length)] }));
  };
  return [...mark("del", old, oldDetails, details), ...mark("ins", present, details, oldDetails)];
}

function drawPiece({ text, thing, styles }: WordPieces[number]): string {
  if (!thing) return escapeHtml(text);
  const { whole = "" } = thing.element;
  // The note that a removed mark led to may have another number now.
  const isOldMark = hasClass(thing.element, "footnote-ref") && styles.some(({ tag }) => tag === "del");
  return isOldMark ? whole.replace(/<\/?a\b[^>]*>/g, "") : whole;
}

export function drawWords(runs: readonly WordRun[]): string {
  let html = "";
  const open: { readonly tag: string; readonly markup: string }[] = [];
  const drawn = new Set<InlineStyle>();
  const closeFrom = (depth: number): void => {
    for (const { tag } of open.splice(depth).reverse()) html += `</${tag}>`;
  };
  for (const piece of runs.flatMap((run) => [...piecesIn(run.kept), ...markedPieces(run)])) {
    const isRemoved = piece.styles.some(({ tag }) => tag === "del");
    for (const [depth, style] of piece.styles.entries()) {
      const { tag, attributes } = style;
      const markup = openingTag(tag, withoutIds(attributes));
      if (open[depth]?.markup === markup) continue;
      closeFrom(depth);
      html += isRemoved || drawn.has(style) ? markup : openingTag(tag, attributes);
      open.push({ tag, markup });
      drawn.add(style);
    }
    closeFrom(piece.styles.length);
    html += drawPiece(piece);
  }
  closeFrom(0);
  return html;
}
