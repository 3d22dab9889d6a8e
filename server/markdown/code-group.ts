import { crc32 } from "node:zlib";
import type { Parser, Token } from "marked";
import { readFenceInfo } from "./fence-info.js";
import { escapeHtml } from "./html/escape.js";

/**
 * A tab for each fence, with whatever follows it. Tabs are `<details>` that share a name, so they need no script. That name
 * must not be another group's, on any page that shows this text, so it is made from `seed`.
 */
export function codeGroupHtml(tokens: readonly Token[], seed: string, parser: Parser): string {
  const starts = tokens.flatMap(({ type }, index) => (type === "code" ? index : []));
  const name = `tabs-${crc32(seed).toString(36)}`;
  const tabs = starts.map((start, index) => {
    const [fence, ...rest] = tokens.slice(start, starts[index + 1]);
    const { title, file, language } = readFenceInfo(fence?.type === "code" ? fence.lang : "");
    const label = escapeHtml(title ?? file ?? (language || String(index + 1)));
    const body = parser.parse(fence ? [Object.assign(fence, { isTab: true }), ...rest] : []);
    return `<details name="${name}"${index === 0 ? " open" : ""}><summary>${label}</summary>\n${body}</details>\n`;
  });
  const before = parser.parse(tokens.slice(0, starts[0]));
  return tabs.length > 0 ? `${before}<div class="tabs code-group">\n${tabs.join("")}</div>\n` : before;
}
