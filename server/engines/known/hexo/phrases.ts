// Hexo cuts a tag's arguments at spaces. Themes join them again, and cut at commas or look for `key:value`.
import type { Shortcode } from "../../syntax/shortcodes/shortcode.js";

export const wholeText = ({ positional }: Shortcode): string => positional.join(" ");

export const commaParts = (shortcode: Shortcode): string[] =>
  wholeText(shortcode)
    .split(",")
    .map((part) => part.trim());

/** `key=value` or `key:value`, where the key is no address's scheme. */
const option = /^(?!mailto:)([a-z][\w-]*)[=:](?!\/\/|\s)(.+)$/s;

export function splitOptions(parts: readonly string[]): { rest: string[]; options: Record<string, string> } {
  const matches = parts.map((part) => option.exec(part));
  return {
    rest: parts.filter((_, index) => !matches[index]),
    options: Object.fromEntries(matches.flatMap((match) => (match ? [[match[1], match[2]]] : []))),
  };
}
