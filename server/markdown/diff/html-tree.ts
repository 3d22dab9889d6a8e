// A post's HTML as a tree of only what a reader sees, for comparing.

import { Parser } from "htmlparser2";
import { isHidden, startsBlock, tagSet } from "../../content/reader-text.js";
import type { Attributes } from "../html/scan.js";

export interface TreeElement {
  readonly tag: string;
  readonly attributes: Attributes;
  readonly children: (TreeElement | string)[];
  /** Its markup, if it is only ever compared and replaced whole. It then has no children. */
  whole?: string;
  /** Whether it is a block, or holds one. */
  isBlock: boolean;
}

const voids = tagSet("img br hr input col embed area source track");
const wholes = tagSet("math svg picture video audio iframe object canvas ruby button select textarea colgroup");
const unseen = tagSet("script style template noscript link meta wbr");
const tableParts = tagSet("thead tbody tfoot td th colgroup");
/** A post's own struck and underlined words must not pass for changes. */
const renamed = new Map(Object.entries({ del: "s", strike: "s", ins: "u" }));
/** The comparison recurses, so anything deeper is taken whole. */
const deepest = 60;

export const hasClass = ({ attributes }: Pick<TreeElement, "attributes">, name: string): boolean =>
  attributes.class?.split(/\s+/).includes(name) ?? false;

export const elementsIn = ({ children }: TreeElement): TreeElement[] =>
  children.filter((child) => typeof child !== "string");

const isUnseen = (element: TreeElement): boolean =>
  unseen.has(element.tag) ||
  isHidden(element.attributes) ||
  (element.tag === "a" && (element.attributes.class === "anchor" || hasClass(element, "footnote-back")));

const isWhole = (element: TreeElement): boolean =>
  voids.has(element.tag) ||
  wholes.has(element.tag) ||
  ["footnote-ref", "lost-picture", "line-number"].some((name) => hasClass(element, name));

export function treeOf(html: string): TreeElement {
  const root: TreeElement = { tag: "", attributes: {}, children: [], isBlock: true };
  const open = [root];
  /** The element whose insides are being passed over. */
  let skipped: { element: TreeElement; start: number; depth: number } | undefined;
  const parser: Parser = new Parser({
    onopentag(tag, attributes) {
      if (skipped) return void skipped.depth++;
      const isBlock = startsBlock(tag) || tableParts.has(tag);
      const element: TreeElement = { tag: renamed.get(tag) ?? tag, attributes, children: [], isBlock };
      if (!isUnseen(element)) open.at(-1)?.children.push(element);
      if (isUnseen(element) || isWhole(element) || open.length > deepest)
        skipped = { element, start: parser.startIndex, depth: 0 };
      else open.push(element);
    },
    ontext(text) {
      if (!skipped) open.at(-1)?.children.push(text);
    },
    onclosetag(tag, isImplied) {
      if (skipped && skipped.depth-- > 0) return;
      const closed = skipped?.element ?? open.pop();
      if (skipped) {
        const isUnclosed = isImplied && !voids.has(tag) && parser.startIndex > skipped.start;
        const markup = html.slice(skipped.start, isUnclosed ? parser.startIndex : parser.endIndex + 1);
        skipped.element.whole = isUnclosed ? `${markup}</${tag}>` : markup;
      }
      skipped = undefined;
      const parent = open.at(-1);
      if (parent && closed?.isBlock && !isUnseen(closed)) parent.isBlock = true;
    },
  });
  parser.end(html);
  return root;
}
