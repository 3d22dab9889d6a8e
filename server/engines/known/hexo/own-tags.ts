// The tags that come with Hexo.

import { posix } from "node:path";
import { memo } from "../../../base/memo.js";
import { textOf } from "../../../content/metadata/text-of.js";
import { below, joinPath } from "../../../files/file-paths.js";
import { encodePath } from "../../../files/url-spelling.js";
import { isWebAddress } from "../../../markdown/html/schemes.js";
import type { PostInfo } from "../../post-info.js";
import { codeTag, includeCodeTag } from "../../syntax/liquid/code-tags.js";
import { asText, embed, link, youtube } from "../../syntax/markup.js";
import { addressOfPost } from "../../syntax/post-links.js";
import { isAddress } from "../../syntax/shortcodes/arguments.js";
import { aroundAddress, blockquote, picture, pullquote } from "../../syntax/shortcodes/octopress.js";
import { type BuiltIn, type BuiltIns, builtInTable } from "../../syntax/shortcodes/shortcode.js";
import type { HexoConfig } from "./config.js";
import { namePartsOf } from "./permalinks.js";
import { linkCard } from "./theme-tags.js";

/** Several tags end in `true` or `false`, for whether to escape their text. */
const labelOf = (words: readonly string[]): string => words.join(" ").replace(/(^| )(true|false)$/, "");

/** `text url [external] [title]` */
const plainLink: BuiltIn = (shortcode, context) => {
  const { before, address } = aroundAddress(shortcode.positional, isAddress);
  const isCard = before.endsWith(",") || address === undefined || address.endsWith(",");
  return isCard ? linkCard(shortcode, context) : link(address, asText(before));
};

const frame: BuiltIn = ({ positional: [src] }) => {
  if (src === undefined) return undefined;
  const address = src.replace(/^\/\//, "https://");
  return address.startsWith("https://") ? embed(address, address) : `${link(address)}\n`;
};

/** Assets are found from the post's own folder. */
const assetAddress = (name: string): string => (isWebAddress(name) ? name : encodePath(name.replace(/^\.?\//, "")));

export function ownTags(config: HexoConfig): BuiltIns {
  const postsByName = memo((posts: readonly PostInfo[]): ReadonlyMap<string, PostInfo> => {
    const articles = posts.filter(({ kind }) => kind === "article");
    const slugOf = ({ file }: PostInfo): string => namePartsOf(config, below(config.posts, file) ?? file).title;
    // A slug wins over a title, so it comes last.
    const names = [(post: PostInfo) => textOf(post.document.meta.permalink), (post: PostInfo) => post.title, slugOf];
    const entries = names.flatMap((nameOf) => articles.map((post) => [nameOf(post), post] as const));
    return new Map(entries.filter(([name]) => name !== ""));
  });

  const postLink: BuiltIn = ({ positional: [target = "", ...words] }, context) => {
    const [, wanted = target, anchor = ""] = /^([^#]+)(#[^#]+)$/.exec(target) ?? [];
    const post = postsByName(context.linkable).get(wanted);
    return link(addressOfPost(post, wanted) + anchor, asText(labelOf(words) || (post?.title ?? wanted)));
  };

  return builtInTable({
    "blockquote quote": blockquote,
    pullquote,
    "code codeblock": codeTag,
    includecode: includeCodeTag(joinPath(config.source, config.folder("code_dir")), "last"),
    "link a anchor": plainLink,
    iframe: frame,
    img: ({ positional }) => (positional[0]?.endsWith(",") ? undefined : picture(positional)),
    assetimg: ({ positional }) => picture(positional, assetAddress),
    assetpath: ({ positional: [name] }) => name && assetAddress(name),
    assetlink: ({ positional: [name, ...words] }) => name && link(assetAddress(name), asText(labelOf(words) || name)),
    postlink: postLink,
    postpath: ({ positional: [name = ""] }, { linkable }) => addressOfPost(postsByName(linkable).get(name), name),
    "urlfor fullurlfor": ({ positional: [text = "", path] }) => path && link(posix.join("/", path), asText(text)),
    youtube: ({ positional: [id, type] }) => id && youtube(id, { isPlaylist: type === "playlist" }),
    jsfiddle: ({ positional: [id] }) => id && `${link(`https://jsfiddle.net/${id}/`)}\n`,
  });
}
