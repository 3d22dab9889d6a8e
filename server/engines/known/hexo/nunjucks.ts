// Finds Nunjucks syntax in a post, and runs none of it.

import { textOf } from "../../../content/metadata/text-of.js";
import { quoted } from "../../../content/problem.js";
import { withCodeMasked } from "../../../markdown/code-spans.js";
import { valueAt } from "../../kit/mappings.js";
import type { RewriteContext } from "../../syntax/rewrite.js";
import { wordsIn } from "../../syntax/shortcodes/octopress.js";
import type { Tag } from "../../syntax/shortcodes/tags.js";
import { fencedBlocks, type Span } from "../../syntax/spans.js";
import { TextSearch } from "../../syntax/text-search.js";

/** Tags whose body is not markdown, so that nothing in it is syntax. */
const verbatimTags = new Set("code codeblock mermaid math katex mathjax plantuml graphviz wavedrom score".split(" "));
/** What these would show depends on running them, and may be meant for nobody. */
const logicBlocks = new Set("if for macro asyncEach asyncAll".split(" "));
const logicStatements = new Set("set import from extends".split(" "));

/** How NexT and Butterfly mark the parts of a `tabs` or a `timeline`. */
const partMark = /^\s*(end)?(tab|timeline)(?:\s(.*))?$/s;
/** A tag in such a part's title, such as `{% label info@New %}`, and its words. */
const tagInTitle = /\{%\s*\w+\b(?: \w*@)?([^%{]*)%\}/g;
const rawInCode = /^\{%-?\s*(end)?raw\s*-?%\}/;

export function findTags(text: string, context: RewriteContext): Tag[] {
  const prose = withCodeMasked(text, "templated");
  const search = new TextSearch(text);
  const next = (pattern: string, from: number): Span | undefined => search.next(new RegExp(pattern, "g"), from);
  const fences = fencedBlocks(text);
  const tags: Tag[] = [];
  const warn = (offset: number, message: string): void => context.warn(search.lineAt(offset), message);
  const replaced = (start: number, end: number, by = ""): Tag[] => [{ type: "text", start, end, text: by }];

  function comment(start: number): Tag[] {
    const end = next("#\\}", start + 2)?.end;
    return end === undefined ? [] : replaced(start, end);
  }

  function htmlComment(start: number): Tag[] {
    const close = next("-->", start + 4);
    if (!close) return [];
    const { end } = close;
    const inner = text.slice(start + 4, close.start);
    const [, isEnd, part, title = ""] = partMark.exec(inner) ?? [];
    if (!part) return replaced(start, end, /\{[%#]/.test(inner) ? "" : text.slice(start, end));
    const name = part === "tab" ? "tab" : "timenode";
    return [
      isEnd
        ? { type: "close", name, start, end }
        : { type: "open", name, positional: [title.replace(tagInTitle, "$1").trim()], named: {}, start, end },
    ];
  }

  function variable(start: number): Tag[] {
    const [all, literal, name] = simpleValue.exec(text.slice(start, start + 300)) ?? [];
    if (!all) return [];
    const value = literal?.slice(1, -1) ?? valueOfVariable(name ?? "", context);
    // Without spaces it is more likely TeX, as in `\frac{{a}}{b}`.
    if (value === undefined && !/\s/.test(all)) return [];
    if (value === undefined)
      warn(start, `${quoted(all)} has no value, so nothing is shown; put it in backticks to show it as typed`);
    return replaced(start, start + all.length, value);
  }

  function block(start: number): Tag[] {
    const close = next("%\\}", start + 2);
    const isCutShort = !close || (next("\\{%", start + 2)?.start ?? Infinity) < close.start;
    const [, name, rest = ""] = isCutShort
      ? []
      : (/^-?\s*([\p{L}_][\p{L}\d_-]*)(.*)$/su.exec(text.slice(start + 2, close.start)) ?? []);
    if (!close || !name) {
      warn(start, 'this "{%" starts no tag, so it is shown as text; close it with "%}", or put it in backticks');
      return [];
    }
    const { end } = close;
    if (name.startsWith("end")) return [{ type: "close", name: name.slice(3), start, end }];
    const open: Tag = { type: "open", name, positional: wordsIn(rest.replace(/-$/, "")), named: {}, start, end };
    const isRaw = name === "raw" || name === "verbatim";
    if (logicBlocks.has(name) || logicStatements.has(name)) {
      const why = "because Nunjucks is not run; write out what it should show";
      warn(start, `${quoted(name)} is left out with all that it holds, ${why}`);
      return replaced(start, logicBlocks.has(name) ? endOfLogic(name, end) : end);
    }
    const closing = isRaw || verbatimTags.has(name) ? next(`\\{%-?\\s*end${name}\\s*-?%\\}`, end) : undefined;
    if (isRaw)
      return closing ? replaced(start, closing.end, asRaw(text.slice(end, closing.start))) : replaced(start, end);
    return closing ? [open, { type: "close", name, ...closing }] : [open];
  }

  /** One that never closes holds the rest of the text. */
  function endOfLogic(name: string, from: number): number {
    const ending = name.startsWith("async") ? name.slice(5).toLowerCase() : name;
    let at = from;
    for (let depth = 1; depth > 0; ) {
      const found = next(`\\{%-?\\s*(?:${name}\\s|end${ending}\\s*-?%\\})`, at);
      if (!found) return text.length;
      at = found.end;
      depth += text[at - 1] === "}" ? -1 : 1;
    }
    return at;
  }

  /** In a code span, Hexo heeds `raw` and nothing else. In a fenced block it does not heed that either. */
  function inCode(start: number): Tag[] {
    const [mark] = rawInCode.exec(text.slice(start, start + 30)) ?? [];
    const isFenced = (fence: Span): boolean => fence.start <= start && start < fence.end;
    return mark && !fences.some(isFenced) ? replaced(start, start + mark.length) : [];
  }

  const readers = new Map([
    ["{#", comment],
    ["<!--", htmlComment],
    ["{{", variable],
    ["{%", block],
  ]);
  const opener = /\{[#{%]|<!--/g;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const read = prose[match.index] === "x" ? inCode : readers.get(match[0]);
    const found = read?.(match.index) ?? [];
    tags.push(...found);
    opener.lastIndex = found.at(-1)?.end ?? match.index + 1;
  }
  return tags;
}

/** A string or a variable's name between `{{` and `}}`. */
const simpleValue = /^\{\{-?\s*(?:("[^"\n]*"|'[^'\n]*')|([a-z_][\w.]*))\s*(?:\|\s*safe\s*)?-?\}\}/i;

/** Hexo renders no markdown in `raw`, so HTML in it must not break into paragraphs and indented code. */
function asRaw(body: string): string {
  if (!body.trimStart().startsWith("<") || /<pre\b/i.test(body) || !body.includes("\n")) return body;
  const lines = body.split("\n").flatMap((line) => line.trim() || []);
  return `\n${lines.join("\n")}\n`;
}

/** A post sees its own front matter. Of the config it sees only what is public anyway. */
function valueOfVariable(name: string, { post, config }: RewriteContext): string | undefined {
  const { title = null, description = null, author = null, url = "" } = config;
  const site = { title, description, author, url: url.replace(/\/$/, ""), root: "/" };
  const page = { ...post.document.meta, title: post.title, path: post.path.slice(1) };
  const value = valueAt({ ...page, page, post: page, config: site, site }, name);
  return value === undefined ? undefined : textOf(value);
}
