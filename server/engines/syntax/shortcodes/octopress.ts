// Tags whose arguments are plain words, as Octopress wrote them. Hexo and Pelican's liquid_tags both took them over.

import { quoted } from "../../../content/problem.js";
import { isWebAddress } from "../../../markdown/html/schemes.js";
import { asText, image, link, quote } from "../markup.js";
import type { RewriteContext } from "../rewrite.js";
import { isImage } from "./arguments.js";
import { withBody } from "./shortcode.js";

/** A word, in which a quoted part at the start, or after `=`, `:` or a comma, may hold spaces. */
const word = /(?:(?<=^|[\s=:,])(?:"[^"]{0,2000}"|'[^']{0,2000}')|\S)+/g;
const quotedPart = /(?<=^|[=:,])(?:"([^"]*)"|'([^']*)')/g;

export const wordsIn = (text: string): string[] =>
  (text.match(word) ?? []).map((one) => one.replace(quotedPart, "$1$2"));

/** The words before the first address, the address, and the words after it. */
export function aroundAddress(
  words: readonly string[],
  isAddress = isWebAddress,
): { before: string; address: string | undefined; after: string } {
  const at = words.findIndex(isAddress);
  if (at < 0) return { before: words.join(" "), address: undefined, after: "" };
  return { before: words.slice(0, at).join(" "), address: words[at], after: words.slice(at + 1).join(" ") };
}

/** `[classes] src [width [height]] [title [alt]]` */
export function picture(words: readonly string[], addressOf = (src: string): string => src): string | undefined {
  const at = words.findIndex((one) => isImage(one) || one.includes("/"));
  const src = words[at];
  if (src === undefined) return undefined;
  const rest = words.slice(at + 1);
  const size = (): string | undefined => (/^\d+(px|%)?$/.test(rest[0] ?? "") ? rest.shift() : undefined);
  const [width, height] = [size(), size()];
  const [text = "", ...more] = rest;
  // The title and the alternative text may be quoted together as one argument, with their own quotes inside it.
  const texts = more.length === 0 && /^["']/.test(text) ? wordsIn(text) : rest;
  const arePhrases = texts.length === 2 && (texts !== rest || texts.some((one) => one.includes(" ")));
  const [title, alt = title] = arePhrases ? texts : [texts.join(" ") || undefined];
  return image({ src: addressOf(src), title, alt, width, height });
}

/** `[author[, source]] [link] [link's title]` */
export const blockquote = withBody((body, { positional }) => {
  const { before, address, after } = aroundAddress(positional);
  return quote(body, [asText(before), address && link(address, asText(after))].filter(Boolean).join(", "));
});

/** The passage to pull out is marked `{" like this "}`, or else it is the whole body. */
export const pullquote = withBody((body) =>
  body.includes('{"') ? `${body.replace(/\{" ?| ?"\}/g, "").trim()}\n` : quote(body),
);

/** The text of the first of `files` that can be included. If there is none, the writer is told. */
export function includedText(files: readonly string[], line: number, context: RewriteContext): string | undefined {
  const text = files.map((file) => context.include(file)).find((one) => one !== undefined);
  const fix = "check that it is there, and is not too large, hidden or ignored";
  if (text === undefined) context.warn(line, `${quoted(files[0] ?? "")} cannot be included; ${fix}`);
  return text;
}
