// What kramdown and the Chirpy theme do to a text after Liquid, where markdown alone cannot.

import { withCodeMasked } from "../../../markdown/code-spans.js";
import { compactHtml, startsWithBlock } from "../../kit/html-body.js";
import { replaceInProse } from "../../syntax/liquid/in-prose.js";
import { type Span, withSpansReplaced } from "../../syntax/spans.js";

/** Comments, and passages for another format than HTML. One that never ends takes the rest. */
const comments =
  /\{::(?:comment\b|nomarkdown +type=["'](?![^"'\n]*html)\w)(?:[^{}\n]*\/\}|.*?(?:\{:\/(?:comment|nomarkdown)?\}|$))/gs;

export const withoutKramdownComments = (text: string): string => replaceInProse(text, comments, () => "");

const prompt = /^[ \t>]*\{: *\.prompt-(tip|info|warning|danger) *\}[ \t]*$/;

/** A quote that is followed by `{: .prompt-tip }` becomes a callout. */
export function withPromptsAsCallouts(text: string): string {
  if (!text.includes(".prompt-")) return text;
  const lines = text.split("\n");
  let start: number | undefined;
  for (const [index, line] of withCodeMasked(text, "templated").split("\n").entries()) {
    const kind = prompt.exec(line)?.[1];
    if (kind && start !== undefined) {
      lines[start] = lines[start]?.replace(/^[ \t]*>/, `$& [!${kind}]\n$&`) ?? "";
      lines[index] = "";
    }
    if (kind || line.trim() === "") start = undefined;
    else if (/^[ \t]*>/.test(line)) start ??= index;
  }
  return lines.join("\n");
}

/** A link's address and title, which for kramdown runs to the first quote that has the closing bracket after it. */
const titledAddress = /\]\([^\s()]{1,500} "(?:(?!\]\().){1,300}?"\)/g;

export const withQuotesInTitles = (text: string): string =>
  replaceInProse(text, titledAddress, (found) => {
    const start = found.indexOf(' "') + 2;
    return `${found.slice(0, start)}${found.slice(start, -2).replace(/(?<!\\)"/g, '\\"')}")`;
  });

const tags = /<!--.*?(?:-->|$)|<(\/?)([a-z][a-z\d]*)(?:\s[^<>]*)?>/gis;
const embedding = /^(iframe|video|audio|object|form)$/i;
/** Signs that the writer, or a shortcode, meant the content of an HTML element to be read as markdown. */
const markdownSigns = /\smarkdown[=>\s]|^[ \t]*(```|~~~|> |#{1,6} |[-*] )|\]\([^\s()]+\)|<details/m;

/** For kramdown, an element goes on to its end tag, whatever empty lines and indentation are in it. */
export function withElementsWhole(text: string): string {
  if (!/^ {0,3}</m.test(text) || text.includes("parse_block_html")) return text;
  const elements: Span[] = [];
  let open: { name: string; start: number; depth: number } | undefined;
  for (const { 0: tag, 1: slash, 2: name, index } of withCodeMasked(text, "templated").matchAll(tags)) {
    const startsLine = /(^|\n) {0,3}$/.test(text.slice(Math.max(0, index - 5), index));
    if (!open && name && !slash && name !== "hr" && startsLine && (startsWithBlock(tag) || embedding.test(name)))
      open = { name, start: index, depth: 0 };
    if (!open || name !== open.name) continue;
    open.depth += slash ? -1 : 1;
    if (open.depth > 0) continue;
    elements.push({ start: open.start, end: index + tag.length });
    open = undefined;
  }
  return withSpansReplaced(text, elements, ({ start, end }, element) => {
    const rest = element.replace(/<pre\b.*?(<\/pre>|$)|\smarkdown=["']?0["']?/gis, "");
    const isRaw = /^[^>]*\smarkdown=["']?0/.test(element) && !/\smarkdown[=>\s]/.test(rest);
    if (!isRaw && markdownSigns.test(rest)) return undefined;
    // What follows the end tag is markdown again, and needs an empty line before it. An indented element may lie in a
    // list, so it gets that line only before a heading, which is sure to end the list.
    const isAtMargin = /(^|\n) ?$/.test(text.slice(Math.max(0, start - 3), start));
    const gap = (isAtMargin ? /^[ \t]*\n[^\s<{]/ : /^[ \t]*\n#/).test(text.slice(end, end + 20)) ? "\n" : "";
    return (/\n[ \t]*\n/.test(element) ? compactHtml(element) : element) + gap;
  });
}
