// JSX's HTML elements, written so that markdown still reads what is inside them, as it does in MDX.
import { escapeHtml } from "../../../markdown/html/escape.js";
import { attributes, codeBlock, inlineHtml } from "../markup.js";
import type { Shortcode } from "../shortcodes/shortcode.js";

const prefix = "html:";

export const isElement = (name: string): boolean => /^[a-z][\w-]*$/.test(name);
export const isVoid = (name: string): boolean =>
  /^(area|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/.test(name);
/** Its name as a shortcode, which no component can have. */
export const elementName = (name: string): string => prefix + name;
export const isElementName = (name: string): boolean => name.startsWith(prefix);

/** Blocks that hold a line of text, and no paragraphs. */
const holdsLine = /^(p|h[1-6]|summary|figcaption|caption|dt)$/;
const holdsBlocks =
  /^(div|section|article|aside|header|footer|main|nav|center|details|figure|blockquote|[uod]l|li|dd|table|t(head|body|foot|[rdh])|form|hr)$/;
/** What is inside these is not text. */
const holdsTags = /^(svg|g|defs|video|audio|picture|iframe|object|select)$/;
const signOfMarkdown = /[*_[`$~\\\n]|https?:/;
const htmlNames: Readonly<Record<string, string>> = { className: "class", htmlFor: "for" };

export function elementMarkdown({ name: prefixed, positional, named: { code, ...named }, body }: Shortcode): string {
  const name = prefixed.slice(prefix.length);
  const isAlone = positional.length > 0;
  const inner = body?.trim() ?? "";
  const language = /\blanguage-(\S+)/.exec(named.className ?? named.class ?? "")?.[1];
  if (code !== undefined)
    return name === "pre" || code.includes("\n") ? codeBlock(code, language) : `<code>${escapeHtml(code)}</code>`;
  if (name === "pre" && inner.startsWith("```")) return `${inner}\n`;

  const given = Object.entries(named).filter(([key, value]) => value !== "false" && !/[:@.]/.test(key));
  const renamed = given.map(([key, value]) => [Object.hasOwn(htmlNames, key) ? htmlNames[key] : key, value]);
  const opening = `<${name}${attributes(Object.fromEntries(renamed))}>`;
  const around = (content: string): string => (isVoid(name) ? opening : `${opening}${content}</${name}>`);
  const oneLine = inner.replace(/\s+/g, " ");
  const hasBlocks = /\n[ \t]*\n|^(?:[-*+>]|#+|\d+\.) |^```/m.test(inner);

  if (name === "pre") return `${around(body ?? "")}\n`;
  if (holdsTags.test(name)) return around(oneLine) + (isAlone ? "\n" : "");
  if (holdsLine.test(name) && !hasBlocks) return `${around(inlineHtml(inner))}\n`;
  if (holdsLine.test(name) || holdsBlocks.test(name) || hasBlocks)
    return `${around(signOfMarkdown.test(inner) ? `\n\n${inner}\n\n` : inner)}\n`;
  return around(body?.includes("\n") ? oneLine : (body ?? "")) + (isAlone ? "\n" : "");
}
