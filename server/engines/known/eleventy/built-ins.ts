// The shortcodes of Eleventy's own plugins, and those that its documentation teaches.

import { codeBlock, figure, image } from "../../syntax/markup.js";
import { isImage } from "../../syntax/shortcodes/arguments.js";
import type { BuiltIn, BuiltIns } from "../../syntax/shortcodes/shortcode.js";

/** Without a language, it is some other plugin's way to stress words. */
const highlight: BuiltIn = ({ body, positional: [language] }) =>
  body === undefined || !language ? body : codeBlock(body, language);

/** The address, the alternative text, and then sizes, classes or a caption. */
const picture: BuiltIn = ({ positional: [src, alt, ...rest], body }) => {
  if (!src || !alt || !isImage(src)) return undefined;
  const isWords = (text: string): boolean => /\p{L}\S*\s+\S/u.test(text) && !/\d(vw|px|r?em)\b/.test(text);
  const caption = [...rest.filter(isWords), body?.trim()].filter(Boolean).join(" ");
  return caption ? figure({ src, alt, caption }) : image({ src, alt });
};

export const builtIns: BuiltIns = new Map([
  ["highlight", highlight],
  ...["image", "img", "picture", "figure", "eleventyimage"].map((name) => [name, picture] as const),
  ["rendertemplate", ({ body }) => body],
  ["markdown", ({ body }) => body],
]);
