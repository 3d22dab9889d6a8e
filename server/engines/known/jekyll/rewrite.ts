import { below, joinPath, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { encodePath } from "../../../files/url-spelling.js";
import { withCodeMasked } from "../../../markdown/code-spans.js";
import { htmlAsMarkdown } from "../../kit/html-body.js";
import { withParagraphsAfterTags } from "../../kit/lone-tags.js";
import { flagAt, textAt } from "../../kit/mappings.js";
import { hasTemplateSyntax } from "../../syntax/liquid/scan.js";
import { rewriteTemplate } from "../../syntax/liquid/template.js";
import { link } from "../../syntax/markup.js";
import { addressOfPost } from "../../syntax/post-links.js";
import type { Rewrite, RewriteContext } from "../../syntax/rewrite.js";
import { withheld } from "../../syntax/shortcodes/built-ins.js";
import { builtInKey } from "../../syntax/shortcodes/shortcode.js";
import { addressVariables, withOwnTargets } from "./addresses.js";
import { builtIns } from "./built-ins.js";
import { folderAt, type JekyllConfig } from "./config.js";
import { isMarkdown } from "./describe.js";
import { withElementsWhole, withoutKramdownComments, withPromptsAsCallouts, withQuotesInTitles } from "./kramdown.js";
import { withChirpyMedia } from "./media.js";
import { variablesOf } from "./variables.js";

export function rewriter(config: JekyllConfig, silentTags: readonly string[]): Rewrite {
  const includes = [joinPath(config.source, folderAt(config.values, "includes_dir", "_includes"))];
  const known = new Map([...builtIns, ...silentTags.map((name) => [builtInKey(name), withheld] as const)]);

  const runLiquid = (body: string, context: RewriteContext, isHtml: boolean): string =>
    rewriteTemplate(body, context, {
      flavour: "jekyll",
      isHtml,
      builtIns: known,
      variables: variablesOf(config, context),
      includeFolders: new Map([
        ["include", includes],
        ["include_cached", includes],
        ["include_relative", [parentOf(context.post.file)]],
      ]),
      addressTags: new Map([
        ["post_url", (name) => postUrl(name, context)],
        ["link", (path) => linkTo(config, path, context)],
      ]),
    });

  return (body, context) => {
    const { meta } = context.post.document;
    const movedTo = textAt(meta, "redirect_to");
    // The plugin writes a redirect in the place of the text.
    if (movedTo && config.plugins.has("jekyll-redirect-from")) return `${link(movedTo)}\n`;
    const isHtml = !isMarkdown(config, context.post.file);
    const separator = textAt(meta, "excerpt_separator") ?? textAt(config.values, "excerpt_separator");
    const cut = separator ? withCodeMasked(body, "templated").indexOf(separator) : -1;
    let text = cut < 0 ? body : `${body.slice(0, cut)}<!--more-->${body.slice(cut + (separator?.length ?? 0))}`;
    if (hasTemplateSyntax(text) && flagAt(meta, "render_with_liquid") !== false)
      text = runLiquid(text, context, isHtml);
    else if (isHtml) text = htmlAsMarkdown(text);
    if (!isHtml) text = withPromptsAsCallouts(withoutKramdownComments(text));
    if (!isHtml && text.includes("<") && flagAt(config.values, "kramdown.parse_block_html"))
      text += '\n\n{::options parse_block_html="true" /}\n';
    if (!isHtml && config.isKramdown) text = withQuotesInTitles(withParagraphsAfterTags(withElementsWhole(text)));
    text = withChirpyMedia(config, meta, text);
    const oldUrl = /\bsite\.(github\.)?url\b|\{%-?\s*include/.test(body) ? addressVariables(config, context).url : "";
    text = withOwnTargets(config, context, oldUrl, text);
    return movedTo ? `${text}\n\n${link(movedTo)}\n` : text;
  };
}

/** `name` is a post's file without `_posts` and its extension. Its folders may be left out. */
function postUrl(name: string, { linkable }: RewriteContext): string {
  const wanted = name.replace(/^["']?\/?|["']$/g, "");
  const unpadded = (file: string): string => lastPartOf(file).replace(/^(\d+)-0?(\d+)-0?/, "$1-$2-");
  const fileName = unpadded(wanted);
  const alike = linkable.filter(
    ({ file, date, name }) =>
      unpadded(withoutExtension(file)) === fileName ||
      (fileName.endsWith(lastPartOf(name)) && `${date.toFormat("y-M-d")}-${lastPartOf(name)}` === fileName),
  );
  const exact = alike.find(({ file }) => `/${withoutExtension(file)}`.replace("/_posts/", "/").endsWith(`/${wanted}`));
  return addressOfPost(exact ?? alike[0], wanted);
}

function linkTo(config: JekyllConfig, written: string, { linkable }: RewriteContext): string {
  const path = written.replace(/^["']?\/?|["']$/g, "");
  const post = linkable.find(({ file }) =>
    [config.source, joinPath(config.source, config.collectionsDir)].some((top) => below(top, file) === path),
  );
  return post || isMarkdown(config, path) ? addressOfPost(post, path) : encodePath(`/${path}`);
}
