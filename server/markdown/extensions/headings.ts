import { decodeHTML } from "entities";
import Slugger from "github-slugger";
import type { Tokens } from "marked";
import { onOneLine } from "../../content/reader-text.js";
import { escapeHtml } from "../html/escape.js";
import { anchorsFor, oldHeadingIds } from "../old-ids.js";
import type { ExtensionFactory } from "../types.js";

/** A heading with what its attributes, such as `{#id}`, have settled. */
type HeadingToken = Tokens.Heading & { readonly chosenId?: string; readonly isUnlisted?: boolean };

const leftOut = /<sup class="footnote-ref">.*?<\/sup>|<!--.*?-->|(?<=<(script|style|template)\b[^>]*>).*?(?=<\/\1)/gis;
const tag = /<(\/?[a-z][\w-]*)(?:"[^"]*"|'[^']*'|[^"'>])*>/gi;
const inWord = /^(?:\/.*|a|abbr|b|code|del|em|i|ins|kbd|mark|s|small|span|strong|sub|sup|u)$/i;

/** Links hold on to ids, so these never follow a change in how a page is read: a formula is its TeX, and most tags are a space. */
const textForId = (html: string): string =>
  onOneLine(decodeHTML(html.replace(leftOut, "").replace(tag, (_tag, name) => (inWord.test(name) ? "" : " "))));

/** Ids as GitHub makes them, and as the blog's old parser did; an anchor to copy; the table of contents. */
export const extension: ExtensionFactory = (context) => {
  const slugger = new Slugger();
  const oldIdsOf = oldHeadingIds(context.dialect.parser);
  const prefix = context.options.headingIdPrefix ?? "";
  const taken = new Set<string>();

  const slugOf = (text: string, chosenId: string | undefined): string => {
    if (chosenId && /[.:]/.test(chosenId)) return chosenId;
    const slug = slugger.slug(chosenId ?? text, Boolean(chosenId)) || slugger.slug("section");
    return taken.has(prefix + slug) ? slugOf(text, chosenId) : slug;
  };
  const withIds = (html: string, { depth, text: typed, chosenId, isUnlisted }: HeadingToken): string => {
    const text = context.textOf(html);
    const named = html.includes("<") ? textForId(context.asTyped(html)) : text;
    const id = prefix + slugOf(named, chosenId);
    taken.add(id);
    if (text && !isUnlisted) context.toc.push({ level: depth, id, text });
    const old = chosenId || prefix ? "" : anchorsFor(oldIdsOf(named, typed), taken);
    const anchor = `<a class="anchor" href="#${escapeHtml(id)}" aria-hidden="true" tabindex="-1"></a>`;
    return `<h${depth} id="${escapeHtml(id)}">${old}${html}${anchor}</h${depth}>\n`;
  };
  return {
    renderer: {
      heading(heading) {
        const html = this.parser.parseInline(heading.tokens);
        // Several summaries share a page, where their ids would collide.
        return context.inSummary() ? `<h${heading.depth}>${html}</h${heading.depth}>\n` : withIds(html, heading);
      },
    },
  };
};
