// What text a reader sees in a page. Search, the export's index, descriptions, cards and contents all ask here.

import { Parser } from "htmlparser2";

export const tagSet = (names: string): ReadonlySet<string> => new Set(names.split(" "));

const blocks = tagSet(
  "address article aside blockquote caption center dd details div dl dt figcaption figure footer h1 h2 h3 h4 h5 h6 header hr li main nav ol p pre section summary table tr ul",
);
const cells = tagSet("td th");
/** These elements separate words as a space does, though they start no block. */
const gaps = tagSet("br img video audio iframe svg tspan text input button select option textarea mtd");
/** These elements get a space only where they touch a word, so that `2\frac{1}{2}` does not read as 21/2. */
const units = tagSet("math mfrac msqrt mroot");
/** A ruby's reading repeats its word, and a formula's annotation its source. */
const unread = tagSet("script style template rt rp annotation mphantom");
const struck = tagSet("del s strike");
/** A footnote's mark and its way back are numbered anew whenever a note is added. */
const footnoteLink = /^footnote-(?:ref|back)$/;

const hidingStyle = /\b(?:display\s*:\s*none|visibility\s*:\s*hidden)/i;

export const isHidden = (attributes: Readonly<Record<string, string>>): boolean =>
  "hidden" in attributes || hidingStyle.test(attributes.style ?? "");

/** What stands before each part of a formula that is drawn above or below the line. */
const signsInFormula = new Map([
  ["mfrac", ["", "/"]],
  ["msub", ["", "_"]],
  ["msup", ["", "^"]],
  ["msubsup", ["", "_", "^"]],
  ["munder", ["", "_"]],
  ["munderover", ["", "_", "^"]],
  ["msqrt", ["√"]],
  ["mroot", ["root(", ", "]],
]);

const plainScript = "0123456789+-−=()n";
const scripts: Readonly<Record<string, string>> = { "^": "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿ", _: "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₙ" };
const signOfTag: Readonly<Record<string, string>> = { sup: "^", sub: "_" };

/** The text in superscript or subscript characters, or undefined if Unicode lacks one of them. */
function inScript(text: string, sign: string): string | undefined {
  const characters = Array.from(text, (character) => scripts[sign]?.[plainScript.indexOf(character)]);
  return text && characters.every(Boolean) ? characters.join("") : undefined;
}

/** Stands at each end of a block. It is white space, so it vanishes from a text that is put on one line. */
export const blockEdge = "\u2029";

/** Stands at each end of a unit, such as a formula, until it is known whether a word touches it. */
export const unitEdge = "\u0001";
const edgeInWord = new RegExp(String.raw`(?<=[\p{L}\p{N}])(?<![\u3040-\u9fff])${unitEdge}+(?=[\p{L}\p{N}])`, "gu");

export const startsBlock = (tag: string): boolean => blocks.has(tag);

interface OpenElement {
  readonly tag: string;
  readonly signs: readonly string[] | undefined;
  readonly isUnread: boolean;
  readonly ending: string;
  /**
   * Set for a superscript or a subscript. `sign` says which it is, `start` is the index in `#parts` at which the
   * element begins, and `content` the index at which its own text begins.
   */
  readonly script: { readonly sign: string; readonly start: number; readonly content: number } | undefined;
  children: number;
}

/** Gathers the text from an HTML parser's events. */
export class ReaderText {
  readonly #open: OpenElement[] = [];
  readonly #parts: string[] = [];
  readonly #skipsStruck: boolean;
  #parser: Parser | undefined;

  /** Plain text cannot strike a word, so a description does better without it. */
  constructor({ skipsStruck = false } = {}) {
    this.#skipsStruck = skipsStruck;
  }

  /** Whether what comes next lies in an element that is left out. */
  get isUnread(): boolean {
    return this.#open.at(-1)?.isUnread ?? false;
  }

  /** For a caller that has no parser of its own. An element stays open from one piece to the next. */
  write(html: string): void {
    this.#parser ??= new Parser({
      onopentag: (tag, attributes) => this.open(tag, attributes),
      ontext: (text) => this.add(text),
      onclosetag: () => this.close(),
    });
    this.#parser.write(html);
  }

  open(tag: string, attributes: Readonly<Record<string, string>>): void {
    const parent = this.#open.at(-1);
    const isFootnoteLink = footnoteLink.test(attributes.class ?? "");
    const sign = parent?.signs?.[parent.children++];
    // A fraction without its line is a binomial if a bracket opens it, and otherwise two rows.
    const isStack = attributes.linethickness === "0px";
    const signs = isStack ? ["", this.#parts.at(-1) === "(" ? " choose " : " "] : signsInFormula.get(tag);
    const inlineEdge = gaps.has(tag) ? " " : units.has(tag) || isFootnoteLink ? unitEdge : "";
    const edge = blocks.has(tag) || cells.has(tag) ? blockEdge : inlineEdge;
    const bar = tag === "menclose" && attributes.notation === "top" ? "‾" : "";
    const needsBrackets = (tag === "mrow" || tag === "mfrac") && sign !== undefined && parent?.tag !== "mroot";
    const [start, ending] = needsBrackets ? ["(", ")"] : [edge, tag === "mroot" ? ")" : bar + edge];
    const before = this.#parts.length;
    this.add((sign ?? "") + start);
    const isLeftOut =
      isFootnoteLink || isHidden(attributes) || unread.has(tag) || (this.#skipsStruck && struck.has(tag));
    const level = sign ?? signOfTag[tag];
    const script = level && !isLeftOut ? { sign: level, start: before, content: this.#parts.length } : undefined;
    this.#open.push({ tag, signs, isUnread: this.isUnread || isLeftOut, ending, script, children: 0 });
  }

  add(text: string): void {
    // A prime is drawn raised, and needs no sign for that.
    if (text.startsWith("′") && this.#open.at(-2)?.tag === "msup" && this.#parts.at(-1) === "^") this.#parts.pop();
    if (text && !this.isUnread) this.#parts.push(text);
  }

  close(): void {
    const { script, ending = "" } = this.#open.pop() ?? {};
    const isShort = script && this.#parts.length - script.content < 20;
    const moved = isShort && inScript(this.#parts.slice(script.content).join(""), script.sign);
    if (moved) this.#parts.splice(script.start, Infinity, moved);
    else this.add(ending);
  }

  /** The text since the last call, with its white space as written. */
  take(): string {
    const text = this.#parts.splice(0).join("");
    return text.includes(unitEdge) ? text.replace(edgeInWord, " ").replaceAll(unitEdge, "") : text;
  }
}

export const onOneLine = (text: string): string => text.replace(/ \s+|[^\S ]\s*/g, " ").trim();

/** Puts each block of the text on a line of its own. */
export const inLines = (text: string): string => text.split(blockEdge).map(onOneLine).filter(Boolean).join("\n");
