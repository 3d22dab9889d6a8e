import Slugger from "github-slugger";
import { escapeHtml } from "../html/escape.js";
import type { ExtensionFactory } from "../types.js";

/** Ids as GitHub makes them, or as given by `{#id}`; an anchor to copy; the table of contents. */
export const extension: ExtensionFactory = (context) => {
  const slugger = new Slugger();
  return {
    renderer: {
      heading({ tokens, depth }) {
        const inner = this.parser.parseInline(tokens);
        const chosen = / \{: ?#([\w-]+)\}$| \{#([\w-]+)\}$/.exec(inner);
        const html = inner.slice(0, chosen?.index);
        // Several summaries share a page, where their ids would collide.
        if (context.inSummary()) return `<h${depth}>${html}</h${depth}>\n`;

        const text = context.textOf(html.replace(/<sup class="footnote-ref">.*?<\/sup>/g, ""));
        const slug = slugger.slug(chosen?.[1] ?? chosen?.[2] ?? text, Boolean(chosen)) || slugger.slug("section");
        const id = (context.options.headingIdPrefix ?? "") + slug;
        if (text) context.toc.push({ level: depth, id, text });
        const anchor = `<a class="anchor" href="#${escapeHtml(id)}" aria-hidden="true" tabindex="-1"></a>`;
        return `<h${depth} id="${escapeHtml(id)}">${html}${anchor}</h${depth}>\n`;
      },
    },
  };
};
