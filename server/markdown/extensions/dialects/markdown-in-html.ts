import { Tokenizer } from "marked";
import { matchesInProse } from "../../code-spans.js";
import { blockSyntax, inlineSyntax, nestedBlocks } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

const markedTag = /[ \t]*<([a-z][a-z\d]*)((?:\s[^<>]*?)?)\smarkdown(?:=["']?(1|block|span)["']?)?(?=[\s>])([^<>]*)>/i;
const leadingMarkedTag = new RegExp(`^${markedTag.source}`, "i");
// With kramdown's `parse_block_html`, markdown is read in these elements without a `markdown` attribute.
const leadingPlainTag = /^ {0,3}<(div|details|summary|section|aside|blockquote|figure|center)((?:\s[^<>]*)?)()()>/i;
const holdsOnlySpans = /^(?:p|h[1-6]|span|summary|dt|caption|legend|address|a|b|i|em|strong|small|cite|label)$/i;
const spanTag = /^(?:span|a|b|i|em|strong|small|cite|label)$/i;
// The end tags and other markup that follow, which their indentation would otherwise turn into code.
const followingMarkup =
  /^(?:[ \t]*\n?[ \t]*<(?![^<>]*\smarkdown)\/?(?:div|t[dhr]|tbody|table|li|[ou]l|section|details|figure)\b[^<>]*>|[ \t]*\n?[ \t]*<!--(?:(?!-->)[^\n]){0,500}-->)*/i;
const verbatim = /<!--.*?(?:-->|$)|<(pre|script|style|textarea)\b.*?(?:<\/\1>|$)/gis;
const deepest = 16;

/** Where the element whose content starts `source` is closed. */
function endTagIn(source: string, name: string): RegExpExecArray | undefined {
  let open = 1;
  for (const tag of matchesInProse(source, new RegExp(`<(/?)${name}(?:\\s[^<>]*)?>`, "i"), "templated")) {
    open += tag[1] ? -1 : 1;
    if (open === 0) return tag;
  }
  return undefined;
}

function unindented(text: string): string {
  const [indent] = /^[ \t]+(?=\S)/.exec(text.replace(/^\s*\n/, "")) ?? [];
  return indent ? text.replace(new RegExp(`^${indent}`, "gm"), "") : text;
}

/** `<div markdown="1">` in kramdown and Python-Markdown. */
export const extension: ExtensionFactory = (context) => {
  const isEverywhere = /\{::options[^{}]*parse_block_html="true"/.test(context.source);
  let depth = 0;
  return {
    tokenizer: {
      html(source) {
        // A marked element inside other HTML starts a block of its own.
        const token = Tokenizer.prototype.html.call(this, source);
        const at = token?.raw.replace(verbatim, (found) => "-".repeat(found.length)).search(markedTag) ?? -1;
        return token && at > 0 ? { ...token, raw: source.slice(0, at), text: source.slice(0, at) } : token;
      },
    },
    extensions: [
      blockSyntax({ name: "markdownInHtml" }, (source, lexer, before) => {
        const isPlain = isEverywhere && !/^[^>\n]*\smarkdown=/.test(source);
        const [tag, name = "", first, mode, last] = (isPlain ? leadingPlainTag : leadingMarkedTag).exec(source) ?? [];
        if (!tag || depth >= deepest || (spanTag.test(name) && before.at(-1)?.type !== "html")) return undefined;
        const rest = source.slice(tag.length);
        const end = endTagIn(rest, name);
        const content = unindented(rest.slice(0, end?.index));
        const afterEnd = end ? rest.slice(end.index + end[0].length) : "";
        const closing = end ? end[0] + (followingMarkup.exec(afterEnd)?.[0] ?? "") : "";

        depth++;
        const inner =
          mode === "span" || (mode !== "block" && holdsOnlySpans.test(name))
            ? [{ type: "text", raw: content, text: content, tokens: lexer.inline(content.trim()) }]
            : nestedBlocks(lexer, content);
        depth--;
        const markup = (text: string) => ({ type: "html", raw: text, text, block: true });
        const raw = end ? source.slice(0, tag.length + end.index + closing.length) : source;
        const tokens = [markup(`<${name}${first}${last}>`), ...inner, markup(closing || `</${name}>`)];
        return { raw, draw: (parser) => `${parser.parse(tokens)}\n` };
      }),
      // Between the tags of a span, markdown is read anyway.
      inlineSyntax({ name: "markedSpan" }, (source) => {
        const [raw, name, first, mode, last] = (source.startsWith("<") && leadingMarkedTag.exec(source)) || [];
        return raw && mode && name !== "a" ? { type: "html", raw, text: `<${name}${first}${last}>` } : undefined;
      }),
    ],
  };
};
