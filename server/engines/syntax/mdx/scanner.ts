// Finds MDX's own syntax in a text. MDX's parser gives up on a whole file at its first fault, and a fault here costs one tag.

import { textOf } from "../../../content/metadata/text-of.js";
import { quoted } from "../../../content/problem.js";
import { codeSpans } from "../../../markdown/code-spans.js";
import { asText } from "../markup.js";
import type { Tag } from "../shortcodes/tags.js";
import { elementName, isElement, isVoid } from "./elements.js";
import { readJsxTag } from "./jsx-tag.js";
import type { MdxScope } from "./scope.js";
import type { MdxSource } from "./source.js";

export interface ScanOptions {
  /** In MDX 1, braces outside JSX are text, and indented lines are code. */
  readonly isVersion1: boolean;
  warn(offset: number, message: string): void;
}

const signs = [
  /^(?:[ \t>]|[-*+] |\d{1,9}[.)] ){0,99}(?<fence>`{3,}(?=[^`\n]*$)|~{3,})/,
  /(?<statement>^(?:import\s+(?:["'{*]|[\w$]+\s*(?:,|from\b))|export\s+(?:const|let|var|default|function|async|class|[{*])))/,
  /\\.|\]\(<[^<>\n]*>/,
  /(?<indent>\n\n(?= {4}|\t))/,
  /(?<ticks>`+)/,
  // Maths, unless a comment or a component lies between what are then two prices.
  /\$\$(?:(?!\{\/\*)[^$])+\$\$|\$(?![\s$])(?:(?!\{\/\*|<\/|<[A-Z]\w)[^$`\n])+(?<!\s)\$(?!\d)/,
  /(?<comment><!--|\{\s{0,99}\/\*)/,
  /(?<mark>[<{])/,
];
const anySign = new RegExp(signs.map(({ source }) => source).join("|"), "gm");
const indentedCode = /(?:\n+(?: {4}|\t)(?![ \t]*(?:```|~~~|<!--|\{\/\*|[-*+] |\d+\. )).*)+/y;
const blankLine = /\n[ \t]*\n/g;
/** `{#id}`, `{.class}` and `{: .class}`, which markdown reads. */
const attributeList = /\{ ?[#.:][^{}\n]*\}/y;
const holdsCode = /^(pre|code|CodeBlock|Code|Prism|SyntaxHighlighter)$/;
const longestMark = 20;

export function scan(source: MdxSource, scope: MdxScope, { isVersion1, warn }: ScanOptions): Tag[] {
  const { text } = source;
  const tags: Tag[] = [];
  let depth = 0;
  let codeEnds: ReadonlyMap<number, number> | undefined;
  /** The attributes of the tag before, if its content is code. */
  let codeHolder: { named: Record<string, string>; end: number } | undefined;

  function replace(start: number, end: number, replacement = ""): number {
    tags.push({ type: "text", start, end, text: replacement });
    return end;
  }

  /**
   * Where the code that opens at `start` ends. A backtick in JavaScript can mislead the scanner for code, and `closing`
   * is then looked for instead.
   */
  function skipCode(start: number, closing: RegExp, from: number): number {
    codeEnds ??= new Map(codeSpans(text, "templated").map(([start, end, isBlock]) => [start, isBlock ? end - 1 : end]));
    return Math.max(from, codeEnds.get(start) ?? source.next(closing, from).end);
  }

  const skipFence = (fence: string, start: number, from: number): number =>
    skipCode(start, new RegExp(`\\n[ \\t>]*${fence.slice(0, longestMark)}${fence[0]}*[ \\t]*$`, "gm"), from);

  function skipCodeSpan(ticks: string, start: number, from: number): number {
    if (ticks.length > longestMark) return from;
    const closing = new RegExp(`(?<!\`)${ticks}(?!\`)`, "g");
    const end = skipCode(start, closing, from);
    return codeEnds?.has(start) || source.next(closing, from).start < source.next(/\n/g, from).start ? end : from;
  }

  /** They run to the first empty line at which they are whole. */
  function statements(start: number): number {
    const first = source.next(blankLine, start).start;
    for (let end = first; source.spend(0); end = source.match(blankLine, end + 1)?.index ?? text.length) {
      if (scope.declare(text.slice(start, end))) return replace(start, end);
      if (end === text.length) break;
    }
    const lineEnd = source.next(/\n/g, start).start;
    if (scope.declare(text.slice(start, lineEnd))) return replace(start, lineEnd);
    warn(start, "this import or export is not valid JavaScript, so it is left out; correct it");
    return replace(start, first);
  }

  function comment(opening: string, start: number): number {
    const isHtml = opening === "<!--";
    const closing = source.next(isHtml ? /-->/g : /\*\//g, start + opening.length);
    const words = text.slice(start + opening.length, closing.start).trim();
    const [brace = ""] = (!isHtml && source.match(/\s*\}/y, closing.end)) || [];
    if (closing.start === text.length) warn(start, "this comment is never closed, so it hides the rest; close it");
    const end = isHtml || brace ? closing.end + brace.length : (source.endOfBraces(start) ?? closing.end);
    if (/^(truncate|more)$/.test(words)) return replace(start, end, "<!-- more -->");
    const isInHeading = /(^|\n)#{1,6} .*$/.test(text.slice(Math.max(0, start - 300), start));
    return replace(start, end, isInHeading && /^#[\w-]+$/.test(words) ? `{${words}}` : "");
  }

  function expression(start: number): number {
    if ((isVersion1 && depth === 0) || source.match(attributeList, start)) return start + 1;
    const end = source.endOfBraces(start);
    if (end === undefined) return start + 1;
    const code = text.slice(start + 1, end - 1);
    if (/^(\s*\/\/.*\n)*\s*$/.test(code)) return replace(start, end);
    const value = scope.valueOf(code);
    if (value === undefined) return start + 1;
    if (value === null) {
      warn(start, `${quoted(`{${code}}`)} is code, which donabe does not run, so it is left out; write out its result`);
      return replace(start, end);
    }
    const words = typeof value === "string" ? value : typeof value === "boolean" ? "" : textOf(value);
    if (!codeHolder || text.slice(codeHolder.end, start).trim())
      return replace(start, end, words.replace(/\S+/g, asText).replace(/\s+/g, " "));
    codeHolder.named.code = words;
    codeHolder = undefined;
    return replace(start, end);
  }

  function element(start: number): number {
    const tag = readJsxTag(source, start, scope);
    if (!tag) return start + 1;
    const { name, named, unknown, end } = tag;
    const type = tag.type === "open" && isVoid(name) ? "single" : tag.type;
    if (type === "open" && /^(style|script|head|Head)$/.test(name)) {
      const closing = source.next(new RegExp(`</${name}>`, "g"), end);
      return replace(start, closing.start < text.length ? closing.end : end);
    }
    for (const key of unknown.filter((one) => !/^(on[A-Z]|class|style|key$|icon$)/.test(one)))
      warn(start, `the ${key} of <${name}> is code, which donabe does not run, so it is left out; write out its value`);
    depth = Math.max(0, depth + Number(type === "open") - Number(type === "close"));
    codeHolder = type === "open" && holdsCode.test(name) ? { named, end } : undefined;
    const isAlone = /(^|\n)[ \t]*$/.test(text.slice(Math.max(0, start - 99), start)) && source.match(/[ \t]*\n/y, end);
    const positional = isElement(name) && isAlone ? ["alone"] : [];
    tags.push({ type, name: isElement(name) ? elementName(name) : name || "Fragment", start, end, named, positional });
    return end;
  }

  for (let at = 0, sign = source.match(anySign, 0); sign; sign = source.match(anySign, at)) {
    const { fence, indent, statement, ticks, comment: opening, mark } = sign.groups ?? {};
    const [start, end] = [sign.index, sign.index + sign[0].length];
    if (fence) at = skipFence(fence, start, end);
    else if (indent)
      at = isVersion1 && depth === 0 ? (source.match(indentedCode, start)?.[0].length ?? 1) + start : start + 2;
    else if (ticks) at = skipCodeSpan(ticks, start, end);
    else if (statement) at = statements(start);
    else if (opening) at = comment(opening, start);
    else if (mark) at = mark === "<" ? element(start) : expression(start);
    else at = end;
  }
  return tags;
}
