import { quoted } from "../../content/problem.js";
import { escapeHtml } from "../html/escape.js";
import type { Context, Extension } from "../types.js";
import { howToAllow } from "../warnings.js";

const onlyComments = /^(?:\s*<!--(?:(?!-->)[\s\S])*-->)+\s*$/;

let sanitizer: typeof import("../html/sanitize.js") | undefined;

/** The `html` setting. It must finish after every other extension. */
export async function rawHtml(context: Context): Promise<Extension> {
  const mode = context.options.html;
  if (mode === "allow") return {};
  if (mode === "sanitize" && /<(?!!--\s*more\s*-->)/.test(context.source))
    sanitizer ??= await import("../html/sanitize.js");

  // What marked makes of markdown alone is safe, apart from its addresses, which are checked later.
  let hasRawHtml = false;
  return {
    renderer: {
      html({ text, block }) {
        if (onlyComments.test(text)) return "";
        hasRawHtml = true;
        if (mode === "sanitize") return text;
        return block ? `<p>${escapeHtml(text.trim())}</p>\n` : escapeHtml(text);
      },
      // After a tag such as <kbd>, marked passes text through as it is. It does so even if that tag is never drawn as
      // HTML, as in a picture's alternative text.
      text(token) {
        if (token.type !== "text" || !token.escaped) return false;
        hasRawHtml = true;
        return mode === "escape" && escapeHtml(token.text);
      },
    },
    finish(html) {
      if (!hasRawHtml || mode === "escape") return html;
      if (!sanitizer) throw new Error("the sanitiser was not loaded");
      const result = sanitizer.sanitize(html);
      for (const item of result.removed) {
        const name = quoted(item.startsWith("<") ? `${item}>` : item);
        context.warn(item, `the HTML ${name} was removed; to show it, put it in backticks; ${howToAllow}`);
      }
      return result.html;
    },
  };
}
