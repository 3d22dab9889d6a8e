// Liquid and Nunjucks share their delimiters. LiquidJS gives up on a whole text at its first fault, so the tags are found here.

import { quoted } from "../../../content/problem.js";
import { pairUp } from "../shortcodes/tags.js";
import { TextSearch } from "../text-search.js";

export type TemplateLanguage = "liquid" | "nunjucks";

export interface TagPiece {
  readonly type: "tag";
  readonly name: string;
  readonly markup: string;
  readonly line: number;
  /** What lies between it and its end tag, once the pieces are nested. */
  readonly inner?: readonly TemplatePiece[];
}

export type TemplatePiece =
  | { readonly type: "text"; readonly text: string }
  | { readonly type: "output"; readonly markup: string; readonly line: number }
  | TagPiece;

export type Warn = (line: number, message: string) => void;

export const hasTemplateSyntax = (text: string): boolean => /\{[{%#]/.test(text);

const closers: Readonly<Record<string, string>> = { "{{": "}}", "{%": "%}", "{#": "#}" };

/** Comments are left out, raw blocks become text, and `{%-` and `-%}` have trimmed their neighbours. */
export function scan(source: string, language: TemplateLanguage, warn: Warn = () => {}): TemplatePiece[] {
  const pieces: TemplatePiece[] = [];
  const openers = language === "nunjucks" ? /\{[{%#]/g : /\{[{%]/g;
  const neverClosed = new Set<string>();
  const search = new TextSearch(source);
  let [at, trimsNext] = [0, false];
  const addText = (end: number, trimsEnd: boolean): void => {
    const rest = trimsNext ? source.slice(at, end).trimStart() : source.slice(at, end);
    if (rest) pieces.push({ type: "text", text: trimsEnd ? rest.trimEnd() : rest });
  };

  for (let found = openers.exec(source); found; found = openers.exec(source)) {
    const { 0: opener, index } = found;
    const line = search.lineAt(index);
    const end = neverClosed.has(opener) ? -1 : closerAfter(source, index + 2, closers[opener] ?? "");
    if (end < 0) {
      // `{#id}` is a heading's id, but `{# words` is a comment that was meant to hide them.
      const isComment = opener === "{#" && /[\s-]/.test(source[index + 2] ?? "");
      if (isComment) {
        warn(line, "this comment never ends, so the rest is left out; end it with #}");
        addText(index, false);
        return pieces;
      }
      if (opener !== "{#" && !neverClosed.has(opener))
        warn(line, `this ${opener} is never closed, so it is shown as text; close it with ${closers[opener]}`);
      neverClosed.add(opener);
      continue;
    }
    const inner = source.slice(index + 2, end);
    addText(index, inner.startsWith("-"));
    [at, trimsNext] = [end + 2, inner.endsWith("-")];
    const markup = inner.replace(/^-|-$/g, "").trim();
    const name = opener === "{%" ? (/^[\w-]+/.exec(markup)?.[0] ?? "") : "";
    if (opener === "{{") pieces.push({ type: "output", markup, line });
    else if (name === "raw" || name === "verbatim" || name === "comment") {
      const closing = endOfBlock(source, at, name, name === "comment" ? name : undefined);
      if (!closing) warn(line, `this ${name} block never ends, so it takes the rest; end it with {% end${name} %}`);
      if (name !== "comment") addText(closing?.index ?? source.length, closing?.[0][2] === "-");
      [at, trimsNext] = [closing ? closing.index + closing[0].length : source.length, closing?.[0].at(-3) === "-"];
    } else if (name) pieces.push({ type: "tag", name, markup: markup.slice(name.length).trim(), line });
    openers.lastIndex = at;
  }
  addText(source.length, false);
  return pieces;
}

/** The first closer, or one of the next few if that lies in a quoted string, as in `{{ "}}" }}`. */
function closerAfter(source: string, start: number, closer: string): number {
  const first = source.indexOf(closer, start);
  if (first < 0 || closer === "#}") return first;
  const nearby = source.slice(start, first + 200);
  for (let end = first - start; end >= 0; end = nearby.indexOf(closer, end + 1)) {
    if (!/["']/.test(nearby.slice(0, end).replace(/"[^"]*"|'[^']*'/g, ""))) return start + end;
    if (/\n/.test(nearby.slice(first - start, end + 3)) || !/^[\s-]*["']/.test(nearby)) break;
  }
  return first;
}

/** The tag `end` + `name` after `start`. Each tag named `opening` on the way needs an end of its own first. */
export function endOfBlock(source: string, start: number, name: string, opening = "(?!)"): RegExpExecArray | undefined {
  const marks = new RegExp(`\\{%-?\\s*(?:(end)${name}\\s*-?%\\}|${opening}(?:\\s|-?%))`, "g");
  marks.lastIndex = start;
  let depth = 1;
  for (const mark of source.matchAll(marks)) {
    depth += mark[1] ? -1 : 1;
    if (depth === 0) return mark;
  }
  return undefined;
}

const deepest = 40;

/** A stray end tag is dropped, and a tag that nothing ends stands alone. */
export function nest(pieces: readonly TemplatePiece[], warn: Warn = () => {}): TemplatePiece[] {
  const marks = pieces.map((piece) => {
    if (piece.type !== "tag") return piece;
    return { type: /^end./.test(piece.name) ? "close" : "open", name: piece.name.replace(/^end(?=.)[_-]?/, "") };
  });
  const closings = pairUp(marks);

  function partsIn(first: number, last: number, depth: number): TemplatePiece[] {
    const parts: TemplatePiece[] = [];
    for (let index = first; index < last; index = (closings.get(index) ?? index) + 1) {
      const [piece, closing] = [pieces[index], closings.get(index)];
      if (!piece) break;
      if (piece.type === "tag" && marks[index]?.type === "close")
        warn(piece.line, `${quoted(piece.name)} ends nothing; remove it, or add its opening tag`);
      else if (piece.type !== "tag" || closing === undefined) parts.push(piece);
      else if (depth < deepest) parts.push({ ...piece, inner: partsIn(index + 1, closing, depth + 1) });
      else warn(piece.line, `tags are nested more than ${deepest} deep, so this one is left out; flatten them`);
    }
    return parts;
  }
  return partsIn(0, pieces.length, 0);
}
