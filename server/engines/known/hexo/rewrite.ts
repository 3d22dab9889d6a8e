import { posix } from "node:path";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import { joinPath, parentOf, withoutExtension } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { flagAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import { splitOptions } from "../../syntax/liquid/code-tags.js";
import { replaceInProse } from "../../syntax/liquid/in-prose.js";
import { hasTemplateSyntax } from "../../syntax/liquid/scan.js";
import type { Rewrite, RewriteContext } from "../../syntax/rewrite.js";
import { isAddress, isAudio, isImage, isVideo } from "../../syntax/shortcodes/arguments.js";
import { commonBuiltIns, withheld } from "../../syntax/shortcodes/built-ins.js";
import { fallback } from "../../syntax/shortcodes/fallback.js";
import type { BuiltIn, Shortcode } from "../../syntax/shortcodes/shortcode.js";
import { expandTags } from "../../syntax/shortcodes/tags.js";
import { fencedBlocks, withSpansReplaced } from "../../syntax/spans.js";
import type { HexoConfig } from "./config.js";
import { findTags } from "./nunjucks.js";
import { ownTags } from "./own-tags.js";
import type { HidingTags } from "./scripts.js";
import { commaParts, themeTags } from "./theme-tags.js";

export function hexoRewrite(folder: Folder, config: HexoConfig, hidingTags: HidingTags): Rewrite {
  const known = new Map([...themeTags, ...ownTags(config)]);
  const get =
    (key: string): BuiltIn =>
    (shortcode, context) =>
      (hidingTags.get(key) === "all" || (hidingTags.has(key) && shortcode.body !== undefined)
        ? withheld(shortcode, context)
        : undefined) ??
      known.get(key)?.(shortcode, context) ??
      unknownTag(key, shortcode, context);
  return (body, context) => {
    const { file, document } = context.post;
    const text = withImagesFromTop(withFenceTitles(body), file, folder, config);
    const isOff = flagAt(document.meta, "disableNunjucks") ?? flagAt(config.values, "marked.disableNunjucks");
    return isOff || !hasTemplateSyntax(text) ? text : expandTags(text, findTags(text, context), context, { get });
  };
}

/** A fence's first line with a caption after its language, as in ```js tea.js */
const captionedFence = /^([^`~\n]{0,40}(?:`{3,}|~{3,}) ?[\w+#.-]+) +([^\s=`{][^\n=`{]*)(?=\n|$)/;

/** Hexo takes the words after a fence's language for the block's caption. */
const withFenceTitles = (text: string): string =>
  withSpansReplaced(text, /(```|~~~) ?\S+ +\S/.test(text) ? fencedBlocks(text) : [], (_, block) =>
    block.replace(captionedFence, (_, fence, caption) => `${fence} title="${caption.trim().replaceAll('"', "'")}"`),
  );

/** The address of a markdown image, if it is relative. */
const relativeImage = /(?<=!\[[^[\]\n]*\]\( ?<?)(?![a-z]+:|[/#<])[^\s()<>[\]]+/gi;

/** Hexo reads an image's relative address from the top of the site, unless it names one of the post's assets. */
function withImagesFromTop(text: string, file: string, folder: Folder, config: HexoConfig): string {
  return replaceInProse(text, relativeImage, (address) => {
    const path = decodeLeniently(address);
    const isBeside = [withoutExtension(file), parentOf(file)].some((start) => folder.isListed(posix.join(start, path)));
    const isAtTop = [config.source, `${config.theme}/source`].some((top) =>
      folder.isListed(joinPath(top, fromTop(path))),
    );
    return isAtTop && !isBeside ? posix.normalize(`/${address}`) : address;
  });
}

/**
 * Expands a tag with a common built-in, or else with the fallback. Its words are joined into phrases first, since both
 * would take each lone word for a switch.
 */
function unknownTag(key: string, shortcode: Shortcode, context: RewriteContext): string {
  const hasCommas = shortcode.positional.some((word) => word.endsWith(","));
  const { rest, options } = splitOptions(hasCommas ? commaParts(shortcode) : shortcode.positional);
  const joined = { ...shortcode, positional: hasCommas ? rest : phrases(rest), named: options };
  const common = commonBuiltIns.get(key)?.(
    joined.body === undefined ? { ...joined, positional: rest } : joined,
    context,
  );
  if (common === undefined) context.noteUnknown(shortcode.line, shortcode.name);
  return common ?? fallback(joined);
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
