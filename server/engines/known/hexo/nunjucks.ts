// Finds Nunjucks syntax in a post, and runs none of it.

import { textOf } from "../../../content/metadata/text-of.js";
import { quoted } from "../../../content/problem.js";
import { withCodeMasked } from "../../../markdown/code-spans.js";
import { valueAt } from "../../kit/mappings.js";
import { type TagRule, tagsByRules, wordsTag } from "../../kit/tag-rules.js";
import { endOfBlock } from "../../syntax/liquid/scan.js";
import type { RewriteContext } from "../../syntax/rewrite.js";
import type { Tag } from "../../syntax/shortcodes/tags.js";
import { fencedBlocks, type Span } from "../../syntax/spans.js";

/** A tag by one of `names`, with arguments that hold no further `{%`. */
const tagOf = (names: string): RegExp =>
  new RegExp(`\\{%-?\\s*(${names})(?![\\p{L}\\d_]|-(?!%))((?:(?!\\{%).)*?)-?%\\}`, "suy");
const endOf = (name: string): RegExp => new RegExp(`\\{%-?\\s*end${name}\\s*-?%\\}`, "g");

/** Tags whose body is not markdown, so that nothing in it is syntax. */
const verbatimTags = "code codeblock mermaid math katex mathjax plantuml graphviz wavedrom score".split(" ");
/** These blocks are left out, since only running them could tell what they show, and their text may be private. */
const logicBlocks = ["if", "for", "macro", "asyncEach", "asyncAll"];
/** A string or a variable's name between `{{` and `}}`. */
const simpleValue = /\{\{-?\s*(?:("[^"\n]*"|'[^'\n]*')|([a-z_][\w.]*))\s*(?:\|\s*safe\s*)?-?\}\}/iy;
/** A tag in the title of a tab, such as `{% label info@New %}`, and its words. */
const tagInTitle = /\{%\s*\w+\b(?: \w*@)?([^%{]*)%\}/g;

const markupRules: readonly TagRule[] = [
  { pattern: /\{#/y, until: /#\}/g, read: () => "" },
  {
    // How NexT and Butterfly mark the parts of a `tabs` or a `timeline`.
    pattern: /<!--\s*(end)?(tab|timeline)(?:\s((?:(?!<!--).)*?))??-->/sy,
    read([, isEnd, part, title = ""]) {
      const name = part === "tab" ? "tab" : "timenode";
      return isEnd ? { ends: name } : { name, positional: [title.replace(tagInTitle, "$1").trim()] };
    },
  },
  { pattern: /<!--/y, until: /-->/g, read: (_, { inner }) => (/\{[%#]/.test(inner) ? "" : `<!--${inner}-->`) },
  ...["raw", "verbatim"].map(
    (name): TagRule => ({ pattern: tagOf(name), until: endOf(name), read: (_, { inner }) => asRaw(inner) }),
  ),
  { pattern: tagOf("raw|verbatim"), read: () => "" },
  ...verbatimTags.map((name) => ({ pattern: tagOf(name), until: endOf(name), read: wordsTag })),
];

export function findTags(text: string, context: RewriteContext): Tag[] {
  const variable: TagRule["read"] = ([all, literal, name = ""], { line }) => {
    const value = literal?.slice(1, -1) ?? valueOfVariable(name, context);
    // Doubled braces round an unknown name without spaces are more likely TeX, as in `\frac{{a}}{b}`, and so stay.
    if (value !== undefined || !/\s/.test(all)) return value;
    context.warn(line, `${quoted(all)} has no value, so nothing is shown; put it in backticks to show it as typed`);
    return "";
  };
  const leftOut: TagRule["read"] = ([, name = ""], { line }) => {
    const why = "because Nunjucks is not run; write out what it should show";
    context.warn(line, `${quoted(name)} is left out with all that it holds, ${why}`);
    return "";
  };
  const noTag = 'this "{%" starts no tag, so it is shown as text; close it with "%}", or put it in backticks';
  const inProse: TagRule[] = [
    ...markupRules,
    ...logicBlocks.map(
      (name): TagRule => ({ pattern: tagOf(name), until: (at) => endOfLogic(text, at, name), read: leftOut }),
    ),
    { pattern: tagOf("set|import|from|extends"), read: leftOut },
    { pattern: tagOf("[\\p{L}_][\\p{L}\\d_-]*"), read: wordsTag },
    { pattern: simpleValue, read: variable },
    { pattern: /\{%/y, read: (_, { line }) => void context.warn(line, noTag) },
  ];
  // In a code span, Hexo heeds `raw` and nothing else. In a fenced block it does not heed that either.
  const fences = fencedBlocks(text);
  const rawInCode: TagRule = {
    pattern: /\{%-?\s*(end)?raw\s*-?%\}/y,
    only: "code",
    read: ({ index }) => (fences.some(({ start, end }) => start <= index && index < end) ? undefined : ""),
  };
  const rules = [rawInCode, ...inProse.map((rule): TagRule => ({ ...rule, only: "prose" }))];
  return tagsByRules(text, withCodeMasked(text, "templated"), rules);
}

/** A block that never closes holds the rest of the text. */
function endOfLogic(text: string, from: number, name: string): Span {
  const mark = endOfBlock(text, from, name.replace("async", "").toLowerCase(), name);
  return { start: from, end: mark ? mark.index + mark[0].length : text.length };
}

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
