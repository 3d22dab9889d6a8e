// Two versions of some blocks as one piece of HTML.
import { type Attributes, openingTag } from "../html/scan.js";
import type { DiffBlock } from "./blocks.js";
import { drawWords, withoutIds } from "./draw-words.js";
import { type BlockPair, pairBlocks, pairWords } from "./pairing.js";

export interface DrawnBlock {
  readonly html: string;
  /** `html` without most of what is unchanged. It is empty if nothing has changed. */
  readonly excerpt: string;
}

/** For each column of a table, its place in the old rows and in the new ones, or -1. */
type TableColumns = readonly (readonly [before: number, after: number])[];

interface BlockSetting {
  readonly columns?: TableColumns | undefined;
  /** The attributes that the block gets besides its own. */
  readonly attributes?: Attributes;
}

/** An excerpt leaves out the unchanged children of these elements. A table's head and a figure's caption stay. */
const shortened = /^(?:ul|ol|tbody|section|blockquote|div|dl)$/;

const isSame = ([before, after]: BlockPair): boolean => before?.key === after?.key;

const rowsOf = ({ element, blocks }: DiffBlock): DiffBlock[] =>
  blocks.flatMap((inner) => (inner.element?.tag === "tr" ? inner : element?.tag === "table" ? rowsOf(inner) : []));

/**
 * Pairs the columns of two tables by their place, or by their heads if a column was added or removed. Undefined if the
 * rows of either table differ in their number of cells.
 */
function columnsOf(before: DiffBlock, after: DiffBlock): TableColumns | undefined {
  const [old, present] = [before, after].map(rowsOf).map((rows) => {
    const cells = rows[0]?.blocks;
    return rows.every(({ blocks }) => blocks.length === cells?.length) ? cells : undefined;
  });
  if (!old || !present) return undefined;
  if (old.length === present.length) return old.map((_, at) => [at, at]);
  const placeOf = (cells: readonly DiffBlock[], cell: DiffBlock | undefined): number =>
    cell ? cells.indexOf(cell) : -1;
  return pairBlocks(old, present).map(([one, other]) => [placeOf(old, one), placeOf(present, other)]);
}

function pairsInside([before, after]: BlockPair, columns: TableColumns | undefined): BlockPair[] {
  const [old, present] = [before?.blocks ?? [], after?.blocks ?? []];
  if (isSame([before, after]) && !columns) return present.map((block) => [block, block]);
  if ((after ?? before)?.element?.tag !== "tr") return pairBlocks(old, present);
  if (columns) return columns.map(([from, to]) => [old[from], present[to]]);
  return old.length === present.length ? old.map((cell, at) => [cell, present[at]]) : pairBlocks(old, present);
}

/**
 * Gives each item of a list its own number, since a removed item would shift the later ones and an excerpt leaves some
 * out.
 */
function numbersOf(list: Attributes, items: readonly BlockPair[]): Attributes[] {
  const start = Number.parseInt(list.start ?? "", 10);
  const next = [0, 1].map(() => (Number.isNaN(start) ? 1 : start));
  return items.map((pair) => {
    const numbers = pair.flatMap((item, side) => {
      if (!item) return [];
      const number = Number(item.element?.attributes.value ?? next[side]);
      next[side] = number + 1;
      return number;
    });
    return { value: String(numbers.at(-1)) };
  });
}

function drawInside(pair: BlockPair, given: TableColumns | undefined): DrawnBlock {
  const [before, after] = pair;
  const { element, words = [] } = after ?? before ?? {};
  if (words.length > 0) {
    const runs = isSame(pair)
      ? [{ kept: words, removed: [], added: [] }]
      : pairWords(before?.words ?? [], after?.words ?? []);
    const html = drawWords(runs);
    return { html, excerpt: html };
  }
  const { tag = "", attributes = {} } = element ?? {};
  const columns = tag !== "table" ? given : before && after && columnsOf(before, after);
  const pairs = pairsInside(pair, columns);
  const isNumbered = tag === "ol" && before && after && !isSame(pair) && !("reversed" in attributes);
  const numbers = isNumbered ? numbersOf(attributes, pairs) : [];
  const parts = pairs.map((inner, at) => drawPair(inner, { columns, attributes: numbers[at] }));
  const isShortened = shortened.test(tag) && !isSame(pair);
  const gap = tag === "pre" || tag === "code" || parts.length === 1 ? "" : "\n";
  const joined = (texts: readonly string[]): string => texts.filter(Boolean).join(gap);
  return {
    html: joined(parts.map(({ html }) => html)),
    excerpt: joined(parts.map(({ html, excerpt }) => excerpt || (isShortened ? "" : html))),
  };
}

/** The class of a block. One that was added or removed is marked, unless it has words of its own to show that. */
function classOf([before, after]: BlockPair): string | undefined {
  const { element, words = [] } = after ?? before ?? {};
  const own = element?.attributes.class;
  if ((before && after) || words.length > 0) return own;
  return `${own ? `${own} ` : ""}${after ? "diff-added" : "diff-removed"}`;
}

export function drawPair(pair: BlockPair, { columns, attributes: more }: BlockSetting = {}): DrawnBlock {
  const [before, after] = pair;
  const block = after ?? before;
  // A cell of a column that this row never had.
  if (!block) return { html: "<td></td>", excerpt: "" };
  const isCell = /^t[dh]$/.test(block.element?.tag ?? "");
  const isRestyled =
    before &&
    after &&
    !isSame(pair) &&
    before.words.length + after.words.length === 0 &&
    before.blocks.map(({ key }) => key).join() === after.blocks.map(({ key }) => key).join();
  const whole = (draw: (side: BlockPair) => DrawnBlock): DrawnBlock => {
    const html = draw([before, undefined]).html + draw([undefined, after]).html;
    return { html, excerpt: html };
  };
  // Nothing inside it differs, but it looks different, as code does in another language's colours.
  if (isRestyled && !isCell) return whole((side) => drawPair(side));
  const inside = isRestyled ? whole((side) => drawInside(side, undefined)) : drawInside(pair, columns);
  const wrap = (html: string): string => {
    if (block.kind === "line" && !(before && after)) return html.replace(/^<(?:ins|del)/, '$& class="diff-line"');
    if (!block.element) return html;
    const { tag } = block.element;
    // Of the tabs that share a name only one can be open, which would hide a change in another.
    const { name: _group, ...attributes } = block.element.attributes;
    const name = classOf(pair);
    const unfolded: Attributes = tag === "details" && !isSame(pair) ? { open: "" } : {};
    return `${openingTag(tag, { ...(after ? attributes : withoutIds(attributes)), ...more, ...unfolded, ...(name && { class: name }) })}${html}</${tag}>`;
  };
  return { html: wrap(inside.html), excerpt: isSame(pair) ? "" : wrap(inside.excerpt) };
}
