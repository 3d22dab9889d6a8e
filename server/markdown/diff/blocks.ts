// Cuts a post into the blocks and words that are compared. Two of either look the same exactly if their keys are equal.
import { hash } from "node:crypto";
import { type Attributes, openingTag } from "../html/scan.js";
import { hasClass, type TreeElement } from "./html-tree.js";

/** An inline element round some text, such as a link. */
export interface InlineStyle {
  readonly tag: string;
  readonly attributes: Attributes;
  /** What two styles are compared by. It is empty for a style that only colours code. */
  readonly look: string;
}

/** Text in one style, or one thing that is drawn whole, such as a picture. */
interface WordPiece {
  readonly text: string;
  readonly styles: readonly InlineStyle[];
  readonly thing?: { readonly key: string; readonly element: TreeElement };
}

/** A word, a number, a space, a sign or a thing. */
export interface DiffWord {
  readonly key: string;
  readonly text: string;
  readonly pieces: readonly WordPiece[];
}

export interface DiffBlock {
  /** Undefined for words that stand directly in their parent, and for a line of code. */
  readonly element: TreeElement | undefined;
  /** Only blocks of one kind can be versions of each other. */
  readonly kind: string;
  readonly key: string;
  /** A block has either words or inner blocks, never both. */
  readonly words: readonly DiffWord[];
  readonly blocks: readonly DiffBlock[];
}

/** From the id of a footnote to what it is known by in both versions, since its number need not be the same. */
export type NoteNames = (id: string) => string;

const thingMark = "\ufffc";
/** Chinese, Japanese, Thai and their like, whose words only a dictionary can tell. */
const unspaced = String.raw`[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u9fff]`;
const unspacedStart = new RegExp(`^${unspaced}`);
const segmenter = new Intl.Segmenter("ja", { granularity: "word" });
const inNumber = String.raw`(?<=\d)[.,:/'’\u00a0\u202f](?=\d)`;
const signOfNumber = String.raw`(?<![\p{L}\p{N}])[-−+.](?=\d)`;
const oneCharacter = String.raw`\p{Regional_Indicator}{2}|.(?:[\p{M}\p{Emoji_Modifier}]|\u200d[^${thingMark}])*`;
const word = new RegExp(
  String.raw`(?:${signOfNumber})?(?:(?!${unspaced})[\p{L}\p{M}\p{N}_]|(?<=\p{L})['’](?=\p{L})|${inNumber})+|${unspaced}{1,500}|[ \t]+|${thingMark}|${oneCharacter}`,
  "gsu",
);

// The attributes that readers do not see. `class` is one, since it shows only if the theme happens to know it.
const unseenAttribute = /^(?:id|class|name|tabindex|rel|target|role|loading|srcset|sizes|aria-.*|data-.*)$/;
/**
 * The attributes that are ignored in an element that is compared whole, such as a picture. A `srcset` is ignored only
 * if it lists the copies that donabe makes of the `src`.
 */
const unseenInThing =
  / (?:(?:id|sizes|loading|tabindex|data-line)="[^"]*"|srcset="[^" ]*\.[\da-f]{12}\.\d+\.webp [^"]*")/g;
const lookalikes: Readonly<Record<string, string>> = { b: "strong", i: "em" };

function lookOf({ tag, attributes }: TreeElement): string {
  // A figure's share of its row follows from its neighbours.
  const seen = Object.entries(attributes).filter(
    ([name, value]) => !unseenAttribute.test(name) && !value.startsWith("--ratio"),
  );
  return seen.length === 0 && /^(?:span|a|div)$/.test(tag)
    ? ""
    : openingTag(lookalikes[tag] ?? tag, Object.fromEntries(seen.sort()));
}

function keyOfThing(element: TreeElement, nameOf: NoteNames): string {
  const { whole = "" } = element;
  const note = hasClass(element, "footnote-ref") && / href="#([^"]*)"/.exec(whole)?.[1];
  if (note) return `note ${nameOf(note)}`;
  const seen = element.tag === "img" ? whole.replace(/ class="[^"]*"/, "") : whole;
  return seen.replace(unseenInThing, "").replace(/\s+/g, " ").replace(/ ?\/>/g, ">");
}

function piecesOf(nodes: TreeElement["children"], nameOf: NoteNames, isCode: boolean): WordPiece[] {
  const pieces: WordPiece[] = [];
  const visit = (node: TreeElement | string, styles: readonly InlineStyle[]): void => {
    if (typeof node === "string") return void pieces.push({ text: node.replaceAll(thingMark, "\ufffd"), styles });
    const { tag, attributes, children, whole } = node;
    if (whole !== undefined)
      return void pieces.push({ text: thingMark, styles, thing: { key: keyOfThing(node, nameOf), element: node } });
    const look = isCode && tag === "span" ? "" : lookOf(node);
    for (const child of children) visit(child, [...styles, { tag, attributes, look }]);
  };
  for (const node of nodes) visit(node, []);
  return isCode ? pieces : withSpacesCollapsed(pieces);
}

/** As a browser does: no space is doubled, or begins or ends a line. */
function withSpacesCollapsed(pieces: readonly WordPiece[]): WordPiece[] {
  const kept: WordPiece[] = [];
  const isBreak = (piece: WordPiece | undefined): boolean => !piece || piece.thing?.element.tag === "br";
  const endLine = (): void => {
    const last = kept.at(-1);
    if (last?.text.endsWith(" ")) kept[kept.length - 1] = { ...last, text: last.text.slice(0, -1) };
  };
  for (const piece of pieces) {
    if (isBreak(piece)) endLine();
    const spaced = piece.text.replace(/[ \t\r\n\f]+/g, " ");
    const text = isBreak(kept.at(-1)) || kept.at(-1)?.text.endsWith(" ") ? spaced.replace(/^ /, "") : spaced;
    if (text) kept.push({ ...piece, text });
  }
  endLine();
  return kept;
}

function keyOfWord(text: string, pieces: readonly WordPiece[]): string {
  if (text.trim() === "") return text;
  let [key, lastLook] = ["", ""];
  for (const { text, styles, thing } of pieces) {
    const look = styles
      .map((style) => style.look)
      .sort()
      .join("");
    key += (look === lastLook ? "" : `\0${look}\0`) + (thing ? `\0${thing.key}` : text);
    lastLook = look;
  }
  return key.normalize();
}

/** A word may run over several pieces, as `10<sup>3</sup>` does. */
function wordsOf(pieces: readonly WordPiece[]): DiffWord[] {
  let [index, offset] = [0, 0];
  const texts = (
    pieces
      .map(({ text }) => text)
      .join("")
      .match(word) ?? []
  ).flatMap((text) =>
    unspacedStart.test(text) ? Array.from(segmenter.segment(text), ({ segment }) => segment) : text,
  );
  return texts.map((text) => {
    const own: WordPiece[] = [];
    for (let left = text.length, piece = pieces[index]; left > 0 && piece; piece = pieces[index]) {
      const part = piece.text.slice(offset, offset + left);
      if (part) own.push({ ...piece, text: part });
      left -= part.length;
      offset += part.length;
      if (offset === piece.text.length) [index, offset] = [index + 1, 0];
    }
    return { key: keyOfWord(text, own), text, pieces: own };
  });
}

function blockFrom(
  element: TreeElement | undefined,
  kind: string,
  { words = [], blocks = [] }: Partial<Pick<DiffBlock, "words" | "blocks">>,
  more = "",
): DiffBlock {
  const keys = [kind, more, ...[...words, ...blocks].map(({ key }) => key)];
  return { element, kind, key: hash("sha1", keys.join("\x01"), "base64"), words, blocks };
}

/**
 * A block of code, as lines. Its colours follow from the code, so they are compared only for the block as a whole,
 * where a difference shows that the language has changed.
 */
function codeBlock(pre: TreeElement, nameOf: NoteNames): DiffBlock {
  const [only, ...others] = pre.children;
  const code = typeof only === "object" && only.tag === "code" && others.length === 0 ? only : undefined;
  const pieces = piecesOf((code ?? pre).children, nameOf, true);
  const lines: DiffWord[][] = [[]];
  for (const one of wordsOf(pieces)) {
    lines.at(-1)?.push(one);
    if (one.text === "\n") lines.push([]);
  }
  const blocks = lines.filter((words) => words.length > 0).map((words) => blockFrom(undefined, "line", { words }));
  const colours = pieces.flatMap(({ styles }) => styles.filter(({ tag }) => tag === "span"));
  const inside = code ? [blockFrom(code, "<code>", { blocks })] : blocks;
  return blockFrom(pre, "<pre>", { blocks: inside }, colours.map(({ attributes }) => attributes.class).join());
}

/** A list's items gain and lose their `<p>` with a blank line anywhere in it, so bare words count as a paragraph. */
const bareWords = "<p>";

export function blocksIn(parent: TreeElement, nameOf: NoteNames): DiffBlock[] {
  const runs: (TreeElement | TreeElement["children"])[] = [];
  for (const child of parent.children) {
    const last = runs.at(-1);
    if (typeof child !== "string" && child.isBlock) runs.push(child);
    else if (Array.isArray(last)) last.push(child);
    else runs.push([child]);
  }
  return runs.flatMap((run): DiffBlock | [] => {
    if (!Array.isArray(run) && run.whole === undefined && !isParagraph(run))
      return run.tag === "pre" ? codeBlock(run, nameOf) : boxOf(run, nameOf);
    const element = Array.isArray(run) || run.whole !== undefined ? undefined : run;
    const words = wordsOf(piecesOf(element?.children ?? [run].flat(), nameOf, false));
    if (words.length === 0) return [];
    return blockFrom(element, element ? lookOf(element) : bareWords, { words });
  });
}

const isParagraph = ({ tag, children }: TreeElement): boolean =>
  /^(?:p|h\d)$/.test(tag) && children.every((child) => typeof child === "string" || !child.isBlock);

/** A plain `<div>` round one block is as if it were not there. */
function boxOf(element: TreeElement, nameOf: NoteNames): DiffBlock {
  const [look, blocks] = [lookOf(element), blocksIn(element, nameOf)];
  const box = blockFrom(element, `box ${look}`, { blocks });
  const [only, ...others] = blocks;
  return only && others.length === 0 && look === "" ? { ...box, key: only.key } : box;
}
