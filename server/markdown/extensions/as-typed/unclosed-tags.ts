import { Tokenizer } from "marked";
import { memoByText } from "../../../base/memo.js";
import { quoted } from "../../../content/problem.js";
import { matchesOutsideCode } from "../../code-spans.js";
import { escapeHtml } from "../../html/escape.js";
import { inlineSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

// Elements whose content a browser does not show as part of the page.
const names =
  "script|style|textarea|title|xmp|plaintext|noscript|noembed|noframes|iframe|template|select|option|object";
const opening = new RegExp(`^ {0,3}<(${names})(?=[\\s/>]|$)`, "i");
const commentOrOpening = new RegExp(`<!--[^]*?(?:-->|$)|<(${names})(?=[\\s/>])[^<>]*>?`, "gi");

/** The tags of one name that are not in code, nor opened in a script's string. In these elements `<!--` starts no comment. */
function* tagsIn(text: string, name: string): Generator<{ isEnd: boolean; end: number }> {
  const pattern = new RegExp(`(?:</${name}|(?<!["'])<${name})(?=[\\s/>])`, "i");
  for (const { 0: tag, index } of matchesOutsideCode(text, pattern, "templated"))
    yield { isEnd: tag.startsWith("</"), end: index + tag.length };
}

/** A tag such as `<script>` that is never closed would take the rest of the post with it, so it is shown as text. */
export const extension: ExtensionFactory = (context) => {
  const isBalanced = memoByText((name) => {
    const tags = [...tagsIn(context.source, name)];
    return tags.filter(({ isEnd }) => isEnd).length * 2 >= tags.length;
  });
  /**
   * Whether the tag that starts `source` is closed. If the end tag lies in a later block, only counting the tags in the
   * whole text can tell.
   */
  const isClosed = (source: string, name: string): boolean => {
    const [next] = tagsIn(source.slice(source.indexOf("<") + 1), name);
    // An option's end tag is optional.
    if (name === "option") return Boolean(next?.isEnd) || /<\/select/i.test(context.source);
    // One template can hold another.
    if (name === "template") return Boolean(next?.isEnd) || isBalanced(name);
    return next ? next.isEnd : isBalanced(name);
  };
  const repaired = (tag: string, name: string): string => {
    if (name === "iframe" && /\ssrc=.*>$/is.test(tag)) return `${tag}</iframe>`;
    const message = `${quoted(`<${name}>`)} is never closed, so it is shown as text; close it or put it in backticks`;
    if (context.options.html !== "escape") context.warn(tag, message);
    return escapeHtml(tag);
  };
  return {
    tokenizer: {
      html(source) {
        const first = opening.exec(source)?.[1]?.toLowerCase();
        if (first && first !== "iframe" && !isClosed(source, first)) return undefined;
        const token = Tokenizer.prototype.html.call(this, source);
        if (!token || token.pre || context.options.html === "escape") return token;
        let closedAt = 0;
        const text = token.text.replace(commentOrOpening, (tag, written: string | undefined, at: number) => {
          const name = written?.toLowerCase();
          if (!name || at < closedAt) return tag;
          if (!isClosed(source.slice(at), name)) return repaired(tag, name);
          const [next] = tagsIn(source.slice(at + 1), name);
          closedAt = at + (next?.end ?? 0);
          return tag;
        });
        return { ...token, text };
      },
    },
    extensions: [
      inlineSyntax({ name: "unclosedTag" }, (source) => {
        const name = source.startsWith("<") ? opening.exec(source)?.[1]?.toLowerCase() : undefined;
        const [raw] = (name && /^<[^<>]*>/.exec(source)) || [];
        if (!name || !raw || isClosed(source, name)) return undefined;
        const text = repaired(raw, name);
        return text.startsWith("<") ? { type: "html", raw, text } : { type: "escape", raw, text: raw };
      }),
    ],
  };
};
