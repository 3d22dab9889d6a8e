import type { Dialect } from "./dialect.js";
import { boundedUnderlines } from "./tokenizing.js";
import type { Context, Extension, ExtensionFactory } from "./types.js";

interface ExtensionEntry {
  /** False in a dialect that has no such syntax. */
  readonly sign: RegExp | false;
  readonly load: () => Promise<{ readonly extension: ExtensionFactory }>;
}

/** A module is imported the first time a text shows the sign of its syntax. Later ones get the first say. */
function extensionsOf({ parser, typographer, indentedCode }: Dialect): ExtensionEntry[] {
  const [isKramdown, isPython] = [parser === "kramdown", parser === "python-markdown"];
  return [
    { sign: /\]\([^\s()<>"]{1,300} +[^\s"]/, load: () => import("./extensions/as-typed/spaced-paths.js") },
    { sign: /\*\[[^\n[\]]+\] ?:/, load: () => import("./extensions/abbreviations.js") },
    { sign: /#|[=-] *(\n|$)/, load: () => import("./extensions/headings.js") },
    { sign: isPython ? /```|~~~|:::|#!/ : /```|~~~|\.language-/, load: () => import("./extensions/code-blocks.js") },
    { sign: /(```|~~~) *mermaid/i, load: () => import("./extensions/diagrams/mermaid.js") },
    { sign: /(```|~~~) *(aasvg|markdeep)/i, load: () => import("./extensions/diagrams/ascii-art.js") },
    { sign: /\[\^|\^\[/, load: () => import("./extensions/footnotes.js") },
    { sign: /\$[^$]*\$|\\[([]|\\begin\{|(```|~~~) *math/i, load: () => import("./extensions/maths/maths.js") },
    { sign: /> *\[!/, load: () => import("./extensions/alerts.js") },
    { sign: /\[[ xX]\]/, load: () => import("./extensions/task-lists.js") },
    { sign: /==[^=\s]/, load: () => import("./extensions/marks.js") },
    { sign: /\[\[/, load: () => import("./extensions/wiki-links.js") },
    { sign: /!\[/, load: () => import("./extensions/figures.js") },
    { sign: /!\[/, load: () => import("./extensions/media.js") },
    { sign: /<svg[\s>]/i, load: () => import("./extensions/as-typed/svg-blocks.js") },
    {
      sign: /-:?[ \t]*\|[ \t:]*-+[ \t:]*\|[ \t:]*-+[ \t:]*\|[ \t:]*-/,
      load: () => import("./extensions/long-cells.js"),
    },
    { sign: /\t/, load: () => import("./extensions/as-typed/tabs.js") },
    { sign: /:[\w+-]{1,50}:/, load: () => import("./extensions/emoji.js") },
    { sign: /\{[{%]/, load: () => import("./extensions/template-tags.js") },
    { sign: /[\u3001-\u9fff\uac00-\ud7af\uff01-\uff9f]/, load: () => import("./extensions/as-typed/cjk.js") },
    { sign: /(?<!~)~(?!~)/, load: () => import("./extensions/as-typed/tildes.js") },
    { sign: /\|[ \t]*:?-|-:?[ \t]*\|/, load: () => import("./extensions/as-typed/table-pipes.js") },
    {
      sign: isPython ? /#[^# \n]/ : /#[\u00a0\u2000-\u200a\u202f\u3000]/,
      load: () => import("./extensions/as-typed/loose-headings.js"),
    },
    {
      sign: /<(?:script|style|te[xm]|title|xmp|plaintext|no[sef]|iframe|select|option|object)/i,
      load: () => import("./extensions/as-typed/unclosed-tags.js"),
    },
    { sign: typographer && /["']|--|\.\.\./, load: () => import("./extensions/dialects/typographer.js") },
    { sign: isKramdown && /\|/, load: () => import("./extensions/dialects/kramdown-tables.js") },
    { sign: isKramdown && /\{::|\n\^/, load: () => import("./extensions/dialects/kramdown.js") },
    { sign: isPython && /:::|#!|!!!|\?\?\?/, load: () => import("./extensions/dialects/python-markdown.js") },
    { sign: parser === "obsidian" && /\^/, load: () => import("./extensions/dialects/block-ids.js") },
    { sign: indentedCode === false && / {4}|\t/, load: () => import("./extensions/dialects/free-indentation.js") },
    {
      sign: (isKramdown || isPython) && /\smarkdown[=>]|parse_block_html/,
      load: () => import("./extensions/dialects/markdown-in-html.js"),
    },
    { sign: /:::/, load: () => import("./extensions/containers.js") },
    { sign: /\n[ >]*:[ \t]/, load: () => import("./extensions/definition-lists.js") },
    { sign: /\{(?::| ?[.#][\p{L}\p{N}_])|[)\]]\{ ?[\w-]+=/u, load: () => import("./extensions/attributes.js") },
    {
      sign: parser !== "github" && /\{: ?toc|\[TOC\]|\[\[toc\]\]/,
      load: () => import("./extensions/dialects/contents.js"),
    },
    {
      sign: isKramdown && /^ {0,3}(?:[*+-]|\d+\.) .*\n(?:.+\n){0,9}? {0,3}(?:```|~~~)/m,
      load: () => import("./extensions/dialects/kramdown-lists.js"),
    },
  ];
}

// The loaded extensions, by their index in `extensionsOf`. They are kept because even a repeated import() takes longer
// than rendering a paragraph.
const factories: ExtensionFactory[] = [];

export async function loadExtensions(context: Context): Promise<Extension[]> {
  const needed: Extension[] = [];
  for (const [index, { sign, load }] of extensionsOf(context.dialect).entries()) {
    if (sign === false || !sign.test(context.source)) continue;
    factories[index] ??= (await load()).extension;
    needed.push(factories[index](context));
  }
  return needed.some(({ extensions }) => extensions) ? [...needed, boundedUnderlines] : needed;
}
