import { textOf } from "../../../content/metadata/text-of.js";
import type { Folder } from "../../engine.js";
import { flagAt, valueAt } from "../../kit/mappings.js";
import type { Rewrite, RewriteContext } from "../../syntax/rewrite.js";
import type { BuiltIn } from "../../syntax/shortcodes/shortcode.js";
import { expandTags } from "../../syntax/shortcodes/tags.js";
import type { HexoConfig } from "./config.js";
import { hasCaptionedFence, withFenceTitles } from "./fences.js";
import { withImagesFromTop } from "./images.js";
import { findTags } from "./nunjucks.js";
import { ownTags } from "./own-tags.js";
import { themeTags } from "./theme-tags.js";
import { unknownTag } from "./unknown-tag.js";

export function hexoRewrite(folder: Folder, config: HexoConfig): Rewrite {
  const known = new Map([...themeTags, ...ownTags(config)]);
  const builtInFor =
    (key: string): BuiltIn =>
    (shortcode, context) =>
      known.get(key)?.(shortcode, context) ?? unknownTag(key, shortcode, context);
  return (body, context) => {
    const { file, document } = context.post;
    const titled = hasCaptionedFence(body) ? withFenceTitles(body) : body;
    const text = withImagesFromTop(titled, file, folder, config);
    const isOff = flagAt(document.meta, "disableNunjucks") ?? flagAt(config.values, "marked.disableNunjucks");
    if (isOff || !/\{[%{#]/.test(text)) return text;
    const tags = findTags(text, { valueOf: (name) => variable(name, context), warn: context.warn });
    const keys = tags.flatMap((tag) => (tag.type === "open" ? tag.name.toLowerCase().replace(/[-_]/g, "") : []));
    const builtIns = new Map(keys.map((key) => [key, builtInFor(key)]));
    return expandTags(text, tags, context, builtIns);
  };
}

/** A post sees its own front matter. Of the config it sees only what is public anyway. */
function variable(name: string, { post, config }: RewriteContext): string | undefined {
  const { title = null, description = null, author = null, url = "" } = config;
  const site = { title, description, author, url: url.replace(/\/$/, ""), root: "/" };
  const page = { ...post.document.meta, title: post.title, path: post.path.slice(1) };
  const value = valueAt({ ...page, page, post: page, config: site, site }, name);
  return value === undefined ? undefined : textOf(value);
}
