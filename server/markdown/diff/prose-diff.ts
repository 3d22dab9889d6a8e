import { escapeHtml } from "../html/escape.js";
import { blocksIn, type DiffBlock, type NoteNames } from "./blocks.js";
import { drawPair } from "./draw-blocks.js";
import { elementsIn, hasClass, type TreeElement, treeOf } from "./html-tree.js";
import { pairBlocks } from "./pairing.js";

export interface ProseDiff {
  /** The whole post, in which `#change-1` and so on lead to each changed stretch. Empty if nothing changed. */
  readonly html: string;
  /** Only the post's first changed blocks, without ids, for a page that shows several diffs. */
  readonly excerpt: string;
  /** How many stretches changed. */
  readonly count: number;
}

export interface ProseText {
  readonly title: string;
  readonly html: string;
}

const blocksInExcerpt = 8;
const gap = '<p class="diff-gap" aria-hidden="true">⋯</p>';

function notesOf(tree: TreeElement): DiffBlock[] {
  const lists = elementsIn(tree)
    .filter((element) => hasClass(element, "footnotes"))
    .flatMap(elementsIn);
  return lists.flatMap((list) => blocksIn(list, () => ""));
}

/** A note is known by its place among the notes of both versions together. */
function noteNames(before: TreeElement, after: TreeElement): [NoteNames, NoteNames] {
  const pairs = pairBlocks(notesOf(before), notesOf(after));
  const namesOn = (side: 0 | 1): NoteNames => {
    const places = new Map(pairs.map((pair, place) => [pair[side]?.element?.attributes.id, place]));
    return (id) => String(places.get(id) ?? id);
  };
  return [namesOn(0), namesOn(1)];
}

const marksIn = (html = ""): string => ["del", "ins"].filter((tag) => html.includes(`<${tag}`)).join(" ");

/** Blocks that were removed or added in a row are one change, and so are removed ones with what took their place. */
const continues = (previous: string, next: string): boolean =>
  ["del→del", "del→ins", "ins→ins"].includes(`${marksIn(previous)}→${marksIn(next)}`);

/** Adds the anchor `change-N` to a block. In a list, table or listing, which may be long, it goes at the first mark. */
function withPlace(html: string, number: number): string {
  const at = /^<(?:p|h\d)[ >]/.test(html) ? 0 : Math.max(0, html.search(/<(?:ins|del)[ >]/));
  return `${html.slice(0, at)}<span id="change-${number}" class="diff-place"></span>${html.slice(at)}`;
}

/** The post as readers see it, with `<del>` and `<ins>` on what differs. The title is in it only if it has changed. */
export function proseDiff(before: ProseText, after: ProseText): ProseDiff {
  const treeFor = ({ title, html }: ProseText): TreeElement =>
    treeOf(before.title === after.title ? html : `<p class="diff-heading">${escapeHtml(title)}</p>${html}`);
  const [old, present] = [treeFor(before), treeFor(after)];
  const [oldNames, names] = noteNames(old, present);
  const parts = pairBlocks(blocksIn(old, oldNames), blocksIn(present, names)).map((pair) => drawPair(pair));

  const [whole, excerpts]: [string[], string[]] = [[], []];
  let count = 0;
  for (const [index, { html, excerpt }] of parts.entries()) {
    const previous = parts[index - 1]?.excerpt ?? "";
    const isNewChange = excerpt !== "" && !continues(previous, excerpt);
    if (isNewChange) count++;
    whole.push(isNewChange ? withPlace(html, count) : html);
    if (excerpt) excerpts.push(previous === "" && count > 1 ? `${gap}\n${excerpt}` : excerpt);
  }
  // The excerpt takes one more block if it would otherwise end with a removal and leave out what took its place.
  const end =
    blocksInExcerpt +
    Number(marksIn(excerpts[blocksInExcerpt - 1]) === "del" && marksIn(excerpts[blocksInExcerpt]) === "ins");
  const shown = excerpts.length > end ? [...excerpts.slice(0, end), gap] : excerpts;
  // A drawing's own ids, which begin with its hash, are needed by its arrows.
  const excerpt = shown.join("\n").replace(/<[^<>]*>/g, (tag) => tag.replace(/ id="(?!d[\da-f]{8}-)[^"]*"/, ""));
  return { html: count > 0 ? whole.join("\n") : "", excerpt, count };
}
