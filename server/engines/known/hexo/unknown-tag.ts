import type { RewriteContext } from "../../syntax/rewrite.js";
import { isAddress, isAudio, isImage, isVideo } from "../../syntax/shortcodes/arguments.js";
import { commonBuiltIns } from "../../syntax/shortcodes/built-ins.js";
import { fallback } from "../../syntax/shortcodes/fallback.js";
import type { Shortcode } from "../../syntax/shortcodes/shortcode.js";
import { commaParts, splitOptions } from "./phrases.js";

/** A common built-in, or else the fallback. Both need the words put together, or they take each for a switch. */
export function unknownTag(key: string, shortcode: Shortcode, context: RewriteContext): string {
  const hasCommas = shortcode.positional.some((word) => word.endsWith(","));
  const { rest, options } = splitOptions(hasCommas ? commaParts(shortcode) : shortcode.positional);
  const common = commonBuiltIns.get(key)?.(
    { ...shortcode, positional: shortcode.body === undefined || hasCommas ? rest : phrases(rest), named: options },
    context,
  );
  if (common !== undefined) return common;
  context.noteUnknown(shortcode.line, shortcode.name);
  return fallback({ ...shortcode, positional: hasCommas ? rest : phrases(rest), named: options });
}

const standsAlone = (word: string): boolean => [isAddress, isImage, isVideo, isAudio].some((test) => test(word));

function phrases(words: readonly string[]): string[] {
  const groups: string[][] = [[]];
  for (const word of words) {
    if (standsAlone(word)) groups.push([word], []);
    else groups.at(-1)?.push(word);
  }
  return groups.filter((group) => group.length > 0).map((group) => group.join(" "));
}
