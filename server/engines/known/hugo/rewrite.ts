import { lineAt } from "../../../content/problem.js";
import { isHtml } from "../../../files/file-paths.js";
import { withCodeMasked } from "../../../markdown/code-spans.js";
import { htmlAsMarkdown } from "../../kit/html-body.js";
import { flagAt } from "../../kit/mappings.js";
import { mapLocalAddresses } from "../../syntax/link-addresses.js";
import { addressOfPath } from "../../syntax/post-links.js";
import type { Rewrite } from "../../syntax/rewrite.js";
import { withheld } from "../../syntax/shortcodes/built-ins.js";
import { withPageList } from "../../syntax/shortcodes/page-list.js";
import { type BuiltIn, type BuiltInLookup, builtInKey } from "../../syntax/shortcodes/shortcode.js";
import { expandTags } from "../../syntax/shortcodes/tags.js";
import { type Span, withSpansReplaced } from "../../syntax/spans.js";
import { builtInsOf } from "./built-ins.js";
import { siteWideAddress } from "./resources.js";
import { findTags } from "./shortcode-tags.js";
import { shortcodeTemplates, whatItPrints } from "./shortcode-templates.js";
import type { HugoSite } from "./site.js";
import { lookupIn } from "./template-values.js";

const htmlBlock = /^<(div|p|table|details|section|aside)\b/im;
const shownHtml =
  "this HTML is shown, though Hugo leaves it out; remove it, or set markup.goldmark.renderer.unsafe to true";

/**
 * The built-in shortcodes. Where the site has a template of the same name, a built-in shows only what that template
 * would print.
 */
function shortcodesOf(site: HugoSite): BuiltInLookup {
  const builtIns = new Map(builtInsOf(site));
  for (const [name, template] of shortcodeTemplates(site)) {
    const usual = builtIns.get(builtInKey(name));
    builtIns.set(builtInKey(name), (shortcode, context) => {
      const hasBody = shortcode.body !== undefined;
      const lookup = lookupIn(site.config.values, context.post.document.meta, shortcode);
      const prints = whatItPrints(template, lookup, hasBody);
      if (prints.body === undefined) return withheld(shortcode, context);
      const isHidden = !prints.anything || (hasBody && !prints.body);
      return isHidden ? "" : prints.skipsArguments ? (shortcode.body ?? "") : usual?.(shortcode, context);
    });
  }
  return { get: (key) => (key.endsWith(".inline") ? inlineShortcode : builtIns.get(key)) };
}

/** The body of an inline shortcode is a Go template, which is never run. */
const inlineShortcode: BuiltIn = ({ line }, context) => {
  context.warn(line, "an inline shortcode is never run, so it is left out; write its result as markdown");
  return "";
};

export function createRewrite(site: HugoSite): Rewrite {
  const builtIns = shortcodesOf(site);
  const rendersHtml = flagAt(site.config.values, "markup.goldmark.renderer.unsafe");
  return (written, context) => {
    const { post, posts } = context;
    const body = isHtml(post.file) ? htmlContentAsMarkdown(written) : written;
    const rawHtml = !isHtml(post.file) && !rendersHtml && htmlBlock.exec(withCodeMasked(body, "templated"));
    if (rawHtml) context.warn(lineAt(body, rawHtml.index), shownHtml);
    const expanded = expandTags(body, findTags(body, context.warn), context, builtIns);
    const markdown = mapLocalAddresses(expanded, ({ path, suffix }) => {
      const found = siteWideAddress(site, post.file, path);
      return found && addressOfPath(found) + suffix;
    });
    return post.kind === "page" && site.tree.pageAt(post.file)?.form === "branch"
      ? withPageList(markdown, post, posts)
      : markdown;
  };
}

/** Stands in for a shortcode, which an HTML parser would take for a tag. */
const standIn = "\0";

/** The body of an `.html` page as markdown, with its shortcodes as they were written. */
function htmlContentAsMarkdown(body: string): string {
  const html = body.replaceAll(standIn, "\ufffd");
  const spans: Span[] = [];
  for (const tag of findTags(html)) {
    // Code keeps its own spacing.
    const opening = tag.type === "close" && tag.name === "highlight" ? spans.pop() : undefined;
    spans.push({ start: opening?.start ?? tag.start, end: tag.end });
  }
  const shortcodes = spans.map(({ start, end }) => html.slice(start, end)).reverse();
  const markdown = htmlAsMarkdown(withSpansReplaced(html, spans, () => standIn));
  return markdown.replaceAll(standIn, () => shortcodes.pop() ?? "");
}
