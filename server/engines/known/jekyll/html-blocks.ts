// kramdown and GitHub's markdown disagree on where a block of HTML starts and ends.

import { withCodeMasked } from "../../../markdown/code-spans.js";
import { compactHtml, startsWithBlock } from "../../kit/html-body.js";

const tags = /<!--.*?(?:-->|$)|<(\/?)([a-z][a-z\d]*)(?:\s[^<>]*)?>/gis;
/** What its writer, or a shortcode, meant to be read as markdown. */
const markdownSigns = /\smarkdown[=>\s]|^[ \t]*(```|~~~|> |#{1,6} |[-*] )|\]\([^\s()]+\)|<details/m;

/** For kramdown, an element goes on to its end tag, whatever empty lines and indentation are in it. */
export function withElementsWhole(text: string): string {
  if (!/^ {0,3}</m.test(text) || text.includes("parse_block_html")) return text;
  let [result, copied] = ["", 0];
  let open: { name: string; start: number; depth: number } | undefined;
  for (const { 0: tag, 1: slash, 2: name, index } of withCodeMasked(text, "templated").matchAll(tags)) {
    const startsLine = /(^|\n) {0,3}$/.test(text.slice(Math.max(0, index - 5), index));
    if (!open && name && !slash && name !== "hr" && startsLine && startsWithBlock(tag))
      open = { name, start: index, depth: 0 };
    if (!open || name !== open.name) continue;
    open.depth += slash ? -1 : 1;
    if (open.depth > 0) continue;
    const end = index + tag.length;
    const element = text.slice(open.start, end);
    if (!markdownSigns.test(element.replace(/<pre\b.*?(<\/pre>|$)/gis, ""))) {
      // What follows the end tag is markdown again.
      const isAtMargin = open.start === 0 || text[open.start - 1] === "\n";
      const gap = isAtMargin && /^[ \t]*\n[^\s<{]/.test(text.slice(end, end + 20)) ? "\n" : "";
      result += text.slice(copied, open.start) + (/\n[ \t]*\n/.test(element) ? compactHtml(element) : element) + gap;
      copied = end;
    }
    open = undefined;
  }
  return result + text.slice(copied);
}
