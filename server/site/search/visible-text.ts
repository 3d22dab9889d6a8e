// Rendering is too slow to do for every post that may match, and can run away, so it is kept off this thread. This is
// one pass that knows what markdown hides.
import { decodeHTMLStrict } from "entities";
import { readFenceInfo } from "../../markdown/fence-info.js";
import { scanHtml } from "../../markdown/html/scan.js";

export interface Syntax {
  /** Whether HTML tags are shown as text. */
  readonly showsTags: boolean;
  readonly hasIndentedCode: boolean;
}

/** All that the reader may take out of a word: the end of a link, a tag, or a mark of emphasis or code. Also valid PCRE. */
export const markupInWord = String.raw`\]\((?:[^()\n]|\([^()\n]*\))*\)|\]\[[^\]\n]*\]|<[^>\n]*>|[*_~=\x60\[\]]`;

/** What may reach beyond its paragraph or stand for a letter: HTML, a block of code, an entity. */
const neverSkipped = String.raw`[<&]|\x60{3}|~~~|\n\n(?: {4}|\t)`;

/** What may hide the paragraphs after it: a footnote's text, a formula, a directive, an element that is not shown, an open tag. */
const farReachingSign =
  /\[\^[^\s\]]+\]:|\$\$|\\\[\s|\\begin\{|\{::|\\<[a-z]|<[a-z][\w-]*\s[^<>\n]*=\s*(?:"[^"\n]*|'[^'\n]*)\n|(?:\x60{3}|~~~) *(?:math|mermaid)|<(?:script|style|te[xm]|title|xmp|plaintext|no[sef]|iframe|select|option|object|!\[|\?)/i;
/** What is left of markup that this reader does not know, such as a formula, a table's spare cell or a container's name. */
const leftoverSign = /[<{$|\\^]|\][:(]|:::|!!!|\?\?\?|:[\w+-]+:/;

/** For `visibleText`: the paragraphs in which one of `patterns` matches the markdown. */
export const paragraphsWith = (patterns: readonly string[]): RegExp =>
  new RegExp([neverSkipped, ...patterns.map((pattern) => pattern || ".")].join("|"), "gu");

const markupSigns = /[`~<[\]*_=\\&{]|\n(?=>|\n(?: {4}|\t))/g;
/** All that may stand before a block on its line: indentation, and the marks of quotes and lists. */
const blockPrefix = /(?<=^[ \t>]{0,40}(?:(?:[-*+]|\d{1,9}[.)]) +)?)/my;
const fenceLine = /(?:`{3,}[^`\n]*|~{3,}.*)$/my;
const indentedLines = /(?:\n+(?: {4}|\t).*)+/y;
/** A line whose indented sequel belongs to it: a list item, a note, a definition, HTML or an indented line. */
const containerLine = /^(?:[-*+:] |\d+[.)] |\[\^|!!!|\?\?\?|<|[ \t])/m;
const quoteMarks = /\n[> ]+/y;
const autolink = /<([a-z][\w+.-]+:[^\s<>]*|[\w.+-]+@[\w.-]+)>/iy;
const htmlTag = /<(\/?)([a-z][a-z\d-]*)(?:\s+[\w:@.-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+))?)*\s*\/?>/iy;
const declaration = /<[?!][a-z][^<>]*>/iy;
const silentElement = /^(?:script|style|template)$/i;
/** `[label]: address "title"`, which is also how `[//]: # (a comment)` is written. */
const definition =
  /\[(?!\^)([^[\]\n]+)\]:[ \t]*\n?[ \t]*(?:<[^>\n]*>|\S+)(?:\s+(?:"[^"]*"|'[^']*'|\([^()]*\)))?[ \t]*$/my;
const definitions = new RegExp(definition, "gm");
const abbreviation = /\*\[[^[\]\n]+\] ?:.*/y;
const footnoteMark = /\[\^[^\s[\]]+\]:?/y;
const wikiLink = /\[\[(?!\s)([^[\]\n|]+)(?:\|([^[\]\n]*))?\]\](?![(\]])/y;
/** `](address "title")`, with brackets one deep. */
const linkAddress = /\]\([^()]*(?:\([^()]*\)[^()]*)*\)/y;
const linkLabel = /\](?:\[([^[\]\n]*)\])?/y;
const attributeList = /\{(?::(?!:)| ?[.#]\w)[^{}\n]*\}/y;
const escapedSign = /\\([!-/:-@[-`{-~\n])/y;
const entity = /&#?\w{1,32};/y;
const letterOrDigit = /[\p{L}\p{N}]/u;

const inlineTags = new Map<string, boolean>();

function isInline(name: string): boolean {
  const known = inlineTags.get(name) ?? scanHtml(`a<${name}>b`).text === "ab";
  inlineTags.set(name, known);
  return known;
}

export interface VisibleText {
  readonly text: string;
  /** The same without the paragraphs of which only the renderer can tell what they show. */
  readonly certain: () => string;
}

/**
 * The words of a markdown text as its page shows them, without addresses, tags or comments. To save time it leaves out
 * paragraphs that are not `wanted`.
 */
export const visibleText = (markdown: string, syntax: Syntax, wanted = /./gs): VisibleText => {
  const paragraphs = new Reader(markdown, syntax).read(wanted);
  // No query has this character, so no phrase runs from one paragraph into another.
  const joined = (some: readonly Paragraph[]): string => some.map(({ text }) => text).join("\0");
  const text = joined(paragraphs);
  function certain(): string {
    const openComment = markdown.indexOf("<!--", markdown.lastIndexOf("-->"));
    const doubtFrom = Math.min(...[markdown.search(farReachingSign), openComment].filter((at) => at >= 0));
    const plain = paragraphs.filter(({ prose, end }) => end <= doubtFrom && !leftoverSign.test(prose));
    return plain.length === paragraphs.length ? text : joined(plain);
  }
  return { text, certain };
};

interface Paragraph {
  readonly text: string;
  /** The part of it that was taken for plain words, and not for code or markup. */
  readonly prose: string;
  /** Its end in the markdown. */
  readonly end: number;
}

/** A bracket or an emphasis mark that is text unless its partner follows in the same paragraph. */
interface Opener {
  readonly piece: number;
  readonly at: number;
}

class Reader {
  readonly #text: string;
  readonly #syntax: Syntax;
  readonly #pieces: string[] = [];
  readonly #openers = new Map<string, Opener[]>();
  #prose = "";
  #labels: Set<string> | undefined;
  /** Where the text that is not yet in `#pieces` begins. */
  #done = 0;
  #at = 0;
  #paragraphStart = 0;
  #paragraphEnd = 0;

  constructor(text: string, syntax: Syntax) {
    this.#text = text;
    this.#syntax = syntax;
  }

  read(wanted: RegExp): Paragraph[] {
    const paragraphs: Paragraph[] = [];
    for (;;) {
      wanted.lastIndex = this.#done;
      const found = wanted.exec(this.#text);
      if (!found) return paragraphs;
      this.#paragraphStart = Math.max(this.#done, this.#text.lastIndexOf("\n\n", found.index));
      this.#paragraphEnd = this.#find("\n\n", found.index + 1);
      this.#done = this.#paragraphStart;
      this.#readParagraph();
      paragraphs.push({ text: this.#pieces.splice(0).join(""), prose: this.#prose, end: this.#done });
      this.#prose = "";
    }
  }

  #readParagraph(): void {
    markupSigns.lastIndex = this.#done;
    while (markupSigns.test(this.#text) && markupSigns.lastIndex <= this.#paragraphEnd) {
      this.#at = markupSigns.lastIndex - 1;
      this.#readMarkup(this.#text.charAt(this.#at));
      // A comment or a block of code may end paragraphs later.
      if (this.#done > this.#paragraphEnd) this.#paragraphEnd = this.#find("\n\n", this.#done);
      markupSigns.lastIndex = Math.max(this.#at + 1, this.#done);
    }
    this.#at = this.#paragraphEnd;
    this.#show("", this.#paragraphEnd);
  }

  #readMarkup(sign: string): boolean {
    const next = this.#text[this.#at + 1];
    switch (sign) {
      case "`":
        return (next === "`" && this.#fence()) || this.#codeSpan();
      case "~":
        return this.#fence() || this.#emphasis(sign);
      case "*":
        return (next === "[" && this.#dropBlock(abbreviation)) || this.#emphasis(sign);
      case "_":
      case "=":
        return this.#emphasis(sign);
      case "[":
        if (next === "^") return this.#drop(footnoteMark) || this.#open(sign, sign);
        return (next === "[" ? this.#wikiLink() : this.#dropBlock(definition)) || this.#open(sign, sign);
      case "]":
        return this.#linkEnd();
      case "<":
        return this.#comment() || this.#replace(autolink, ([, address]) => ` ${address} `) || this.#html();
      case "\\":
        return this.#replace(escapedSign, ([, escaped = ""]) => escaped);
      case "&":
        return this.#replace(entity, ([written]) => decodeHTMLStrict(written));
      case "{":
        return this.#drop(attributeList);
      default:
        return this.#drop(quoteMarks) || this.#indentedCode();
    }
  }

  /** The end of the text if there is none. */
  #find(what: string, from: number): number {
    const at = this.#text.indexOf(what, from);
    return at < 0 ? this.#text.length : at;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text);
  }

  /** Shows `shown` in place of the text from here to `end`. */
  #show(shown: string, end: number): true {
    const prose = this.#text.slice(this.#done, this.#at);
    this.#pieces.push(prose, shown);
    this.#prose += prose;
    this.#done = end;
    return true;
  }

  #replace(pattern: RegExp, shown: (match: RegExpExecArray) => string): boolean {
    const match = this.#match(pattern);
    return match !== null && this.#show(shown(match), this.#at + match[0].length);
  }

  #drop(pattern: RegExp): boolean {
    return this.#match(pattern) !== null && this.#show(" ", pattern.lastIndex);
  }

  #dropBlock(pattern: RegExp): boolean {
    return this.#match(pattern) !== null && this.#match(blockPrefix) !== null && this.#drop(pattern);
  }

  #run(): string {
    let end = this.#at + 1;
    while (this.#text[end] === this.#text[this.#at]) end++;
    return this.#text.slice(this.#at, end);
  }

  #open(kind: string, marks: string): true {
    this.#show(marks, this.#at + marks.length);
    const openers = this.#openers.get(kind) ?? [];
    openers.push({ piece: this.#pieces.length - 1, at: this.#at });
    this.#openers.set(kind, openers);
    return true;
  }

  #close(kind: string): Opener | undefined {
    const opener = this.#openers.get(kind)?.pop();
    return opener && opener.at >= this.#paragraphStart ? opener : undefined;
  }

  #fence(): boolean {
    const line = this.#match(fenceLine)?.[0];
    if (!line || !this.#match(blockPrefix)) return false;
    const [marks, start] = [this.#run(), this.#at + line.length];
    const closing = new RegExp(`\n[ \t>]*${marks}+[ \t]*$`, "gm");
    closing.lastIndex = start;
    const end = closing.exec(this.#text)?.index;
    // Such a block ends with its quote or list, so a comment further down may be a real one.
    if (end === undefined) return this.#show(" ", start);
    const code = this.#text.slice(start, end);
    const { language, title = "" } = readFenceInfo(line.slice(marks.length).trim());
    return this.#show(title + (language === "mermaid" ? code.replace(/%%.*/g, "") : code), closing.lastIndex);
  }

  #indentedCode(): boolean {
    const before = this.#text.slice(this.#text.lastIndexOf("\n\n", this.#at - 1) + 1, this.#at);
    if (!this.#syntax.hasIndentedCode || containerLine.test(before)) return false;
    return this.#replace(indentedLines, ([code]) => code);
  }

  #codeSpan(): true {
    const marks = this.#run();
    const start = this.#at + marks.length;
    const rest = this.#text.slice(start, this.#paragraphEnd);
    let end = rest.indexOf(marks);
    while (end >= 0 && (rest[end - 1] === "`" || rest[end + marks.length] === "`")) end = rest.indexOf(marks, end + 1);
    return end < 0 ? this.#show(marks, start) : this.#show(rest.slice(0, end), start + end + marks.length);
  }

  #emphasis(sign: string): true {
    const marks = this.#run();
    const end = this.#at + marks.length;
    if ((sign === "=" || sign === "~") && marks.length !== 2) return this.#show(marks, end);
    const [before, after] = [this.#text.charAt(this.#at - 1), this.#text.charAt(end)];
    // An underscore inside a word is a part of it.
    const canFace = (inner: string, outer: string): boolean =>
      inner.trim() !== "" && !(sign === "_" && letterOrDigit.test(outer));
    const opener = canFace(before, after) ? this.#close(sign) : undefined;
    if (!opener) return canFace(after, before) ? this.#open(sign, marks) : this.#show(marks, end);
    this.#pieces[opener.piece] = "";
    return this.#show("", end);
  }

  #wikiLink(): boolean {
    const isEmbed = this.#text[this.#at - 1] === "!";
    return this.#replace(wikiLink, ([, name, label]) => (isEmbed ? " " : ` ${label || name} `));
  }

  #linkEnd(): boolean {
    const opener = this.#close("[");
    if (!opener) return false;
    const ending = this.#match(linkAddress)?.[0] ?? this.#reference(opener);
    if (ending === undefined) return false;
    this.#show(ending.includes("\n") ? " " : "", this.#at + ending.length);
    // An image's description is an attribute.
    if (this.#text[opener.at - 1] === "!") this.#pieces.fill(" ", opener.piece);
    else this.#pieces[opener.piece] = "";
    return true;
  }

  /** The end of `[text][label]` or `[label]`, if the label is defined: `a[i][j]` is text. */
  #reference(opener: Opener): string | undefined {
    const [ending, label] = this.#match(linkLabel) ?? [];
    this.#labels ??= new Set(Array.from(this.#text.matchAll(definitions), ([, name = ""]) => name.toLowerCase()));
    return this.#labels.has((label || this.#text.slice(opener.at + 1, this.#at)).toLowerCase()) ? ending : undefined;
  }

  #comment(): boolean {
    if (!this.#text.startsWith("<!--", this.#at)) return false;
    const end = this.#find("-->", this.#at + 2);
    // One that is never closed is text, unless it starts a block.
    return (end < this.#text.length || this.#match(blockPrefix) !== null) && this.#show(" ", end + 3);
  }

  #html(): boolean {
    if (this.#syntax.showsTags) return false;
    const [tag, slash, name = ""] = this.#match(htmlTag) ?? [];
    if (!tag) return this.#drop(declaration);
    const end = this.#at + tag.length;
    if (slash || !silentElement.test(name)) return this.#show(isInline(name) && !/\n|>./.test(tag) ? "" : " ", end);
    const closing = new RegExp(`</${name}\\s*>`, "gi");
    closing.lastIndex = end;
    return this.#show(" ", closing.test(this.#text) ? closing.lastIndex : end);
  }
}
