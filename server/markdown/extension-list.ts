import type { Context, Extension, ExtensionFactory } from "./types.js";

type Module = { readonly extension: ExtensionFactory };

/** A module is imported the first time a text shows the sign of its syntax. Later ones get the first say. */
const extensions: readonly { sign: RegExp; load: () => Promise<Module> }[] = [
  { sign: /#|[=-] *(\n|$)/, load: () => import("./extensions/headings.js") },
  { sign: /```|~~~/, load: () => import("./extensions/code-blocks.js") },
  { sign: /(```|~~~) *mermaid/i, load: () => import("./extensions/mermaid.js") },
  { sign: /(```|~~~) *(aasvg|markdeep)/i, load: () => import("./extensions/ascii-art.js") },
  { sign: /\$[^$]*\$|\\[([]|\\begin\{|(```|~~~) *math/i, load: () => import("./extensions/maths.js") },
  { sign: /\[\^|\^\[/, load: () => import("./extensions/footnotes.js") },
  { sign: /> *\[!/, load: () => import("./extensions/alerts.js") },
  { sign: /\[[ xX]\]/, load: () => import("./extensions/task-lists.js") },
  { sign: /==[^=\s]/, load: () => import("./extensions/marks.js") },
  { sign: /\[\[/, load: () => import("./extensions/wiki-links.js") },
  { sign: /:[\w+-]{1,50}:/, load: () => import("./extensions/emoji.js") },
  { sign: /\{[{%]/, load: () => import("./extensions/template-tags.js") },
  { sign: /[\u3001-\u9fff\uac00-\ud7af\uff01-\uff9f]/, load: () => import("./extensions/cjk.js") },
  { sign: /(?<!~)~(?!~)/, load: () => import("./extensions/tildes.js") },
  { sign: /\| *:?-|-:? *\|/, load: () => import("./extensions/table-pipes.js") },
  { sign: /#[\u00a0\u2000-\u200a\u202f\u3000]/, load: () => import("./extensions/loose-headings.js") },
  {
    sign: /<(?:script|style|te[xm]|title|xmp|plaintext|no[sef]|iframe|select|option|object)/i,
    load: () => import("./extensions/unclosed-tags.js"),
  },
  { sign: /\0/, load: () => import("./extensions/null-characters.js") },
];

// Even a repeated import() takes longer than rendering a paragraph.
const loaded = new Map<RegExp, Module>();

export async function loadExtensions(context: Context): Promise<Extension[]> {
  const needed: Extension[] = [];
  for (const { sign, load } of extensions) {
    if (!sign.test(context.source)) continue;
    const module = loaded.get(sign) ?? (await load());
    loaded.set(sign, module);
    needed.push(await module.extension(context));
  }
  return needed;
}
