import { lineAt } from "../../../content/problem.js";
import { encodePath } from "../../../files/url-spelling.js";
import { withCodeMasked } from "../../../markdown/code-spans.js";
import { flagAt } from "../../kit/mappings.js";
import { mapLocalAddresses } from "../../syntax/link-addresses.js";
import type { Rewrite } from "../../syntax/rewrite.js";
import { withPageList } from "../../syntax/shortcodes/page-list.js";
import type { BuiltIn, BuiltIns } from "../../syntax/shortcodes/shortcode.js";
import { expandTags } from "../../syntax/shortcodes/tags.js";
import { embeddedShortcodes } from "./built-ins.js";
import { type HugoFile, isHtml } from "./content-tree.js";
import { htmlContentAsMarkdown } from "./html-content.js";
import { siteWideAddress } from "./resources.js";
import { findTags } from "./shortcode-tags.js";
import { shortcodeTemplates, whatItPrints } from "./shortcode-templates.js";
import type { HugoSite } from "./site.js";
import { themeShortcodes } from "./theme-shortcodes.js";

const mostWarnings = 20;
const shownHtml =
  "this HTML is shown, though Hugo leaves it out; remove it, or set markup.goldmark.renderer.unsafe to true";
const builtInKey = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");

function builtInsOf(site: HugoSite): BuiltIns {
  const builtIns = new Map([...embeddedShortcodes(site), ...themeShortcodes(site)]);
  for (const [name, template] of shortcodeTemplates(site)) {
    const prints = whatItPrints(template);
    const usual = builtIns.get(builtInKey(name));
    builtIns.set(builtInKey(name), (shortcode, context) => {
      const isHidden = !prints.anything || (shortcode.body !== undefined && !prints.body);
      return isHidden ? "" : usual?.(shortcode, context);
    });
  }
  return builtIns;
}

/** Its body is a Go template. */
const inlineShortcode: BuiltIn = ({ line }, context) => {
  context.warn(line, "an inline shortcode is never run, so it is left out; write its result as markdown");
  return "";
};

export function createRewrite(site: HugoSite): Rewrite {
  const builtIns = builtInsOf(site);
  const rendersHtml = flagAt(site.config.values, "markup.goldmark.renderer.unsafe");
  const expand: Rewrite = (body, context) => {
    const { tags, broken } = findTags(body);
    for (const offset of broken.slice(0, mostWarnings)) {
      context.warn(lineAt(body, offset), "this shortcode cannot be read; close its quotes, and end it with >}} or %}}");
    }
    const inline = tags.flatMap((tag) =>
      tag.type !== "text" && tag.name.endsWith(".inline") ? builtInKey(tag.name) : [],
    );
    return expandTags(
      body,
      tags,
      context,
      new Map([...builtIns, ...inline.map((key) => [key, inlineShortcode] as const)]),
    );
  };
  return (written, context) => {
    const { post, posts } = context;
    const body = isHtml(post.file) ? htmlContentAsMarkdown(written) : written;
    const page = site.tree.pageAt(post.file);
    const rawHtml =
      isHtml(post.file) || rendersHtml
        ? null
        : /^<(div|p|table|details|section|aside)\b/im.exec(withCodeMasked(body, "templated"));
    if (rawHtml) context.warn(lineAt(body, rawHtml.index), shownHtml);
    const expanded = /\{\{[<%]/.test(body) ? expand(body, context) : body;
    const markdown = page ? withSiteWideAddresses(site, page, expanded) : expanded;
    return post.kind === "page" && page?.form === "branch" ? withPageList(markdown, post, posts) : markdown;
  };
}

function withSiteWideAddresses(site: HugoSite, page: HugoFile, markdown: string): string {
  return mapLocalAddresses(markdown, ({ path, suffix }) => {
    const found = siteWideAddress(site, page, path);
    return found && encodePath(found).replaceAll("(", "%28").replaceAll(")", "%29") + suffix;
  });
}
