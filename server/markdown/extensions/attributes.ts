import { type RendererExtension, type Token, Tokenizer, type Tokens } from "marked";
import { addUnder } from "../../base/lists-by-key.js";
import { type AttributeList, readAttributeList } from "../attribute-list.js";
import { addAttributes } from "../html/add-attributes.js";
import { escapeHtml } from "../html/escape.js";
import { blockSyntax, type Draw, inlineSyntax } from "../tokenizing.js";
import type { ExtensionFactory } from "../types.js";

const blockTypes =
  "paragraph heading blockquote list table code hr html definitionList kramdownTable container mathsBlock".split(" ");
const inlineTypes = "link image em strong del codespan".split(" ");

const attributeLine = / {0,3}\{[^\n]{1,1000}\}[ \t]*(?=\n|$)/;
const leadingLine = new RegExp(`^${attributeLine.source}`);
// An unindented line in braces, or else the start of a block that no list, quote or table runs on into.
const lineOrNextBlock = /\n(\{[^\n]{1,1000}\})[ \t]*(?=\n|$)|\n\n[^\s\d*+-]/;
const listDefinition = /^\{:(\w[\w-]*):(.*)\}$/;
const bracketedSpan = /^\[([^[\]]{1,1000})\](?=\{)/;

/** `{.class #id key=value}` and `{: .class}`: under a block, at the end of a heading, or straight after a span. */
export const extension: ExtensionFactory = (context) => {
  const { parser } = context.dialect;
  const given = new Map<Token, AttributeList[]>();
  const named = new Map<string, AttributeList>();
  /** Lists that stand before their block, which has not been read yet. */
  const waiting: { siblings: Token[]; index: number; list: AttributeList }[] = [];
  /** The block or span that each list belongs to, so that a second list beside it finds the same one. */
  const ownerOf = new Map<Token, Token>();

  const give = (token: Token, list: AttributeList): void => addUnder(given, token, list);
  const read = (source: string, isAfterLink = false): AttributeList | undefined => {
    const list = readAttributeList(source);
    if (!list || (list.names.length > 0 && !(parser === "kramdown" && list.hasColon))) return undefined;
    return list.hasColon || isAfterLink || /^\{ ?[.#]/.test(source) ? list : undefined;
  };
  /** The source up to an attribute line, which marked would take for more of the block's text. */
  const beforeLine = (source: string): string | undefined => {
    const found = lineOrNextBlock.exec(source);
    return found?.[1] && read(found[1]) ? source.slice(0, found.index + 1) : undefined;
  };

  /** Takes a list off the end of a block's text, where it would otherwise show as typed. */
  const claimLast = (block: Tokens.Generic): void => {
    const last = block.tokens?.at(-1);
    if (last?.type !== "attributes" || block.tokens?.length === 1) return;
    block.tokens?.pop();
    block.text = block.text.slice(0, -last.raw.length);
    give(block, last.list);
  };
  const pairsOf = (token: Tokens.Generic): AttributeList["pairs"] => {
    for (const { siblings, index, list } of waiting.splice(0).reverse()) {
      const next = siblings[index];
      const block = next && (ownerOf.get(next) ?? next);
      const line = siblings[index - 1];
      if (block && line) ownerOf.set(line, block);
      if (block) give(block, list);
    }
    if (token.type === "heading" || (token.type === "paragraph" && parser === "markdown-it")) claimLast(token);
    return (given.get(token) ?? []).flatMap(({ names, pairs }) => [
      ...names.flatMap((name) => named.get(name)?.pairs ?? []),
      ...pairs,
    ]);
  };

  const renderers = [...blockTypes, ...inlineTypes].map(
    (name): RendererExtension => ({
      name,
      renderer(token) {
        const pairs = pairsOf(token);
        if (pairs.length === 0) return false;
        // `bare` is a copy of the token without attributes, so parsing it goes on to the usual renderer.
        const { bare, rest } = ownShare(token, pairs);
        const html = inlineTypes.includes(name) ? this.parser.parseInline([bare]) : this.parser.parse([bare]);
        return addAttributes(html, rest, context);
      },
    }),
  );

  return {
    tokenizer: {
      blockquote(source) {
        const cut = /^ {0,3}>/.test(source) && beforeLine(source);
        return cut ? Tokenizer.prototype.blockquote.call(this, cut) : false;
      },
      list(source) {
        const cut = this.rules.block.list.test(source) && beforeLine(source);
        return cut ? Tokenizer.prototype.list.call(this, cut) : false;
      },
      table(source) {
        const [table = ""] = this.rules.block.table.exec(source) ?? [];
        const cut = beforeLine(table);
        return cut ? this.table(cut) : false;
      },
    },
    renderer: {
      listitem(item) {
        // kramdown's `* {: .class} Text`, and a line of attributes under the text of an item.
        const [block] = item.tokens;
        const inline = block && "tokens" in block ? block.tokens : undefined;
        const first = inline?.[0];
        if (first?.type === "attributes" && first.list.hasColon && inline?.shift()) give(item, first.list);
        if (block?.type === "text" && !given.has(item)) for (const list of given.get(block) ?? []) give(item, list);
        const pairs = pairsOf(item);
        return pairs.length > 0 && addAttributes(`<li>${this.parser.parse(item.tokens)}</li>\n`, pairs, context);
      },
    },
    extensions: [
      ...renderers,
      blockSyntax({ name: "attributeLine", start: attributeLine }, (source, _lexer, siblings) => {
        const [raw] = leadingLine.exec(source) ?? [];
        if (!raw) return undefined;
        // Like a link's definition, the line itself shows nothing.
        const line = { type: "def", raw };
        const [, name, defined] = (parser === "kramdown" && listDefinition.exec(raw.trim())) || [];
        const list = read(name ? `{:${defined}}` : raw.trim());
        if (!list || (!name && list.raw !== raw.trim())) return undefined;

        const last = siblings.at(-1);
        const block = last && (ownerOf.get(last) ?? last);
        if (name) named.set(name, list);
        else if (block && !["space", "def"].includes(block.type) && !block.raw.endsWith("\n\n")) {
          give(block, list);
          ownerOf.set(line, block);
        } else if (list.hasColon) waiting.push({ siblings, index: siblings.length + 1, list });
        else return undefined;
        return line;
      }),
      inlineSyntax({ name: "attributes", start: / ?\{/ }, (source, lexer, before) => {
        const [opening = ""] = /^ ?\{/.exec(source) ?? [];
        if (!opening || lexer.state.inRawBlock) return undefined;
        const last = before.at(-1);
        const span = opening === "{" && last ? (ownerOf.get(last) ?? last) : undefined;
        const list = read(source.slice(opening.length - 1), span?.type === "link" || span?.type === "image");
        if (!list) return undefined;
        const raw = opening.slice(0, -1) + list.raw;
        if (!span || !inlineTypes.includes(span.type)) return { raw, list, draw: () => escapeHtml(raw) };
        give(span, list);
        const spent = { type: "spentAttributes", raw: list.raw };
        ownerOf.set(spent, span);
        return spent;
      }),
      { name: "spentAttributes", renderer: () => "" },
      inlineSyntax({ name: "span" }, (source, lexer) => {
        const [brackets, text = ""] = bracketedSpan.exec(source) ?? [];
        const isLink = brackets && (text.startsWith("^") || text.toLowerCase() in lexer.tokens.links);
        const list = brackets && !isLink ? read(source.slice(brackets.length)) : undefined;
        if (!list) return undefined;
        const tokens = lexer.inlineTokens(text);
        const draw: Draw = (parser) => addAttributes(`<span>${parser.parseInline(tokens)}</span>`, list.pairs, context);
        return { raw: brackets + list.raw, draw };
      }),
    ],
  };
};

/** Some attributes are for the block's own renderer: a heading's id, and the language and title of code. */
function ownShare(
  token: Tokens.Generic,
  pairs: AttributeList["pairs"],
): { bare: Tokens.Generic; rest: AttributeList["pairs"] } {
  const lastValue = (wanted: string): string | undefined => pairs.findLast(([name]) => name === wanted)?.[1];
  const classes = pairs.flatMap(([name, value]) => (name === "class" ? value : []));
  const without = (unwanted: string): AttributeList["pairs"] => pairs.filter(([name]) => name !== unwanted);
  if (token.type === "heading")
    return {
      bare: { ...token, chosenId: lastValue("id"), isUnlisted: classes.includes("no_toc") },
      rest: without("id"),
    };
  if (token.type !== "code") return { bare: { ...token }, rest: pairs };
  const language = token.lang || classes.find((name) => name.startsWith("language-"))?.replace("language-", "") || "";
  const file = lastValue("file");
  return { bare: { ...token, lang: file ? `${language} title="${file}"` : language }, rest: without("file") };
}
