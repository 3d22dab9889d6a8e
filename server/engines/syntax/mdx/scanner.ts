// Finds MDX's own syntax in a text. MDX's parser gives up on a whole file at its first fault, and a fault here costs one tag.

import once from "lodash/once.js";
import { textOf } from "../../../content/metadata/text-of.js";
import { quoted } from "../../../content/problem.js";
import { type CodeReading, codeSpans } from "../../../markdown/code-spans.js";
import { asText } from "../markup.js";
import type { Tag } from "../shortcodes/tags.js";
import { elementName, isElement, isVoid } from "./elements.js";
import { readJsxTag } from "./jsx-tag.js";
import type { MdxScope } from "./scope.js";
import type { MdxSource } from "./source.js";

type WarnAtOffset = (offset: number, message: string) => void;

const signs = [
  /^(?:[ \t>]|[-*+] |\d{1,9}[.)] ){0,99}(?<fence>`{3,}(?=[^`\n]*$)|~{3,})/,
  /(?<statement>^(?:import\s+(?:["'{*]|[\w$]+\s*(?:,|from\b))|export\s+(?:const|let|var|default|function|async|class|[{*])))/,
  /\\.|\]\(<[^<>\n]*>/,
  /(?<indent>\n\n(?= {4}|\t))/,
  /(?<ticks>`+)/,
  // This matches a formula. Dollars with a comment or a component between them are taken for two prices instead.
  /\$\$(?:(?!\{\/\*)[^$])+\$\$|\$(?![\s$])(?:(?!\{\/\*|<\/|<[A-Z]\w)[^$`\n])+(?<!\s)\$(?!\d)/,
  /(?<comment><!--|\{\s{0,99}\/\*)/,
  /(?<mark>[<{])/,
];
const anySign = new RegExp(signs.map(({ source }) => source).join("|"), "gm");
const blankLine = /\n[ \t]*\n/g;
/** `{#id}`, `{.class}` and `{: .class}`, which markdown reads. */
const attributeList = /\{ ?[#.:][^{}\n]*\}/y;
const holdsCode = /^(pre|code|CodeBlock|Code|Prism|SyntaxHighlighter)$/;

/**
 * The end of each stretch of code, by the offset at which it starts. A block's last line break is left out, since the
 * next match of `signs` may begin with it.
 */
const endsOfCode = (text: string, reading: CodeReading): Map<number, number> =>
  new Map(codeSpans(text, reading).map(([start, end]) => [start, text[end - 1] === "\n" ? end - 1 : end]));

/** In MDX 1, braces outside JSX are text, and indented lines are code. */
export function scan(source: MdxSource, scope: MdxScope, isVersion1: boolean, warn: WarnAtOffset): Tag[] {
  const { text } = source;
  const tags: Tag[] = [];
  let depth = 0;
  const endsOfMarkedCode = once(() => endsOfCode(text, "templated"));
  const endsOfIndentedCode = once(() => endsOfCode(text, "drawn"));
  /** The attributes of the tag before, if its content is code. */
  let codeHolder: { named: Record<string, string>; end: number } | undefined;

  const startOf = (pattern: RegExp, from: number): number => source.next(pattern, from)?.start ?? text.length;

  function replace(start: number, end: number, replacement = ""): number {
    tags.push({ type: "text", start, end, text: replacement });
    return end;
  }

  /**
   * The end of the code that opens at `start`. The text is parsed from `start` on, because JavaScript or JSX before it,
   * when read as markdown, can hide that code opens there.
   */
  function endOfCodeAfterScript(start: number, limit: number): number | undefined {
    for (let length = 500; source.spend(length); length *= 2) {
      const part = text.slice(start, Math.min(limit, start + length));
      const end = endsOfCode(part, "templated").get(0);
      if (part.length < length || (end ?? length) < length - 1) return end && start + end;
    }
    return undefined;
  }

  /** Reads `import` and `export` statements, which run to the first empty line at which they are complete. */
  function statements(start: number): number {
    const first = startOf(blankLine, start);
    for (let end = first; source.spend(0); end = source.match(blankLine, end + 1)?.index ?? text.length) {
      if (scope.declare(text.slice(start, end))) return replace(start, end);
      if (end === text.length) break;
    }
    const lineEnd = startOf(/\n/g, start);
    if (scope.declare(text.slice(start, lineEnd))) return replace(start, lineEnd);
    warn(start, "this import or export is not valid JavaScript, so it is left out; correct it");
    return replace(start, first);
  }

  function comment(opening: string, start: number): number {
    const isHtml = opening === "<!--";
    const closing = source.next(isHtml ? /-->/g : /\*\//g, start + opening.length);
    if (!closing) {
      warn(start, "this comment is never closed, so it hides the rest; close it");
      return replace(start, text.length);
    }
    const words = text.slice(start + opening.length, closing.start).trim();
    const [brace = ""] = (!isHtml && source.match(/\s*\}/y, closing.end)) || [];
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
    if (type === "open" && /^(style|script|head|Head)$/.test(name))
      return replace(start, source.next(new RegExp(`</${name}>`, "g"), end)?.end ?? end);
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
    if (fence || ticks)
      at = endsOfMarkedCode().get(start) ?? endOfCodeAfterScript(start, fence ? Infinity : startOf(/\n/g, end)) ?? end;
    else if (indent) at = (isVersion1 && depth === 0 && endsOfIndentedCode().get(end)) || end;
    else if (statement) at = statements(start);
    else if (opening) at = comment(opening, start);
    else if (mark) at = mark === "<" ? element(start) : expression(start);
    else at = end;
  }
  return tags;
}
