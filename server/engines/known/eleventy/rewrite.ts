import { posix } from "node:path";
import { addUnder } from "../../../base/lists-by-key.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import { parentOf } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { htmlAsMarkdown } from "../../kit/html-body.js";
import { textAt } from "../../kit/mappings.js";
import { tidyPath } from "../../kit/paths.js";
import type { PostInfo } from "../../post-info.js";
import { dataGetters, dataIn } from "../../syntax/liquid/data-folder.js";
import { replaceInProse } from "../../syntax/liquid/in-prose.js";
import { withLazy } from "../../syntax/liquid/lazy-values.js";
import { hasTemplateSyntax } from "../../syntax/liquid/scan.js";
import { rewriteTemplate } from "../../syntax/liquid/template.js";
import { codeBlock, figure, image } from "../../syntax/markup.js";
import { addressOfPost } from "../../syntax/post-links.js";
import type { Rewrite, RewriteContext } from "../../syntax/rewrite.js";
import { isImage } from "../../syntax/shortcodes/arguments.js";
import { withheld } from "../../syntax/shortcodes/built-ins.js";
import { type BuiltIn, type BuiltIns, builtInKey } from "../../syntax/shortcodes/shortcode.js";
import type { EleventyConfig } from "./config.js";
import { languageOfFile } from "./describe.js";
import { pageNames } from "./permalinks.js";

// The shortcodes of Eleventy's own plugins, and those that its documentation teaches.

/** A `highlight` without a language is some other plugin's way to stress words, so only its body is kept. */
const highlight: BuiltIn = ({ body, positional: [language] }) =>
  body === undefined || !language ? body : codeBlock(body, language);

/** The address, the alternative text, and then sizes, classes or a caption. */
const picture: BuiltIn = ({ positional: [src, alt, ...rest], body }) => {
  if (!src || !alt || !isImage(src)) return undefined;
  const isWords = (text: string): boolean => /\p{L}\S*\s+\S/u.test(text) && !/\d(vw|px|r?em)\b/.test(text);
  const caption = [...rest.filter(isWords), body?.trim()].filter(Boolean).join(" ");
  return caption ? figure({ src, alt, caption }) : image({ src, alt });
};

const builtIns: BuiltIns = new Map([
  ["highlight", highlight],
  ...["image", "img", "picture", "figure", "eleventyimage"].map((name) => [name, picture] as const),
  ["rendertemplate", ({ body }) => body],
  ["markdown", ({ body }) => body],
]);

/** A link to a template's own file, which Eleventy's InputPathToUrl plugin also looks for from the input folder. */
const templateTargets = /(?<=\]\(|href=["'])[^\s"'<>():]{1,300}\.(?:md|njk|liquid)(?=[#"')])/g;

/** A comment of Nunjucks on lines of its own is meant as one, also where Liquid reads the text. */
const withoutLoneComments = (text: string): string =>
  text.includes("{#")
    ? replaceInProse(text, /^[ \t]*\{#\s(?:(?!\n\n|#\})[\s\S]){0,2000}#\}[ \t]*$/gm, (found) =>
        found.replace(/.+/g, ""),
      )
    : text;

export function rewriter(config: EleventyConfig, folder: Folder, siteData: ReadonlyMap<string, string>): Rewrite {
  const pageOf = (post: PostInfo): object => ({
    ...pageNames(config, post.file),
    url: addressOfPost(post, ""),
    date: post.date.toISO(),
  });

  /** By tag, oldest first. The config's own collections are code, but nearly every blog has one of its posts. */
  function collectionsOf(context: RewriteContext): object {
    const collections = new Map<string, object[]>();
    // The home page's words head donabe's own list, which its loop would repeat.
    for (const post of context.post.path === "/" ? [] : context.posts.toReversed()) {
      const page = pageOf(post);
      const item = { ...page, page, data: { ...post.document.meta, title: post.title } };
      const tags = ["all", ...itemsOf(post.document.meta.tags), ...(post.kind === "article" ? ["posts"] : [])];
      for (const tag of new Set(tags)) addUnder(collections, tag, item);
    }
    return Object.fromEntries(collections);
  }

  const { silentFilters, silentShortcodes } = config.setup;
  const allBuiltIns = new Map([...builtIns, ...silentShortcodes.map((name) => [builtInKey(name), withheld] as const)]);

  const runTemplate: Rewrite = (body, context) => {
    const { file, document } = context.post;
    const language = languageOfFile(config, file, document.meta);
    const isHtml = !/\bmd\b/.test(textAt(document.meta, "templateEngineOverride") ?? posix.extname(file));
    if (!language || !hasTemplateSyntax(body)) return isHtml ? htmlAsMarkdown(body) : body;
    const globals = dataGetters(folder.files, config.data, (file) =>
      dataIn(file, siteData.get(file) ?? context.include(file)),
    );
    const folders = [config.includes, parentOf(file), config.input, ""];
    return rewriteTemplate(body, context, {
      flavour: language,
      isHtml,
      silentFilters,
      builtIns: allBuiltIns,
      includeFolders: new Map(["include", "render", "renderFile"].map((name) => [name, folders])),
      variables: withLazy(
        {
          ...document.meta,
          title: context.post.title,
          page: pageOf(context.post),
          eleventy: { env: { runMode: "build" } },
        },
        [
          ...globals.filter(([key]) => !Object.hasOwn(document.meta, key) && key !== "page"),
          ["collections", () => collectionsOf(context)],
        ],
      ),
    });
  };

  return (body, context) =>
    replaceInProse(withoutLoneComments(runTemplate(body, context)), templateTargets, (target) => {
      const files = [tidyPath(parentOf(context.post.file), target), tidyPath(config.input, target)];
      const [post] = files.flatMap((file) => context.linkable.filter((one) => one.file === file));
      return post ? addressOfPost(post, target) : target;
    });
}
