// The shortcodes that Hugo itself has. Those that other engines have too, such as figure and youtube, are common ones.
import { textOf } from "../../../content/metadata/text-of.js";
import { valueAt } from "../../kit/mappings.js";
import { asText, codeBlock, link } from "../../syntax/markup.js";
import { argument, isAddress } from "../../syntax/shortcodes/arguments.js";
import { type BuiltIn, type BuiltIns, builtInTable } from "../../syntax/shortcodes/shortcode.js";
import { paramAt } from "./config.js";
import { addressOfReference } from "./references.js";
import type { HugoSite } from "./site.js";

const highlight: BuiltIn = (shortcode) => {
  const [language, options = ""] = [argument(shortcode, "lang", 0), argument(shortcode, "options", 1)];
  if (shortcode.body === undefined) return undefined;
  if (/hl_inline=true/i.test(options)) return `<code>${asText(shortcode.body)}</code>`;
  return codeBlock(shortcode.body, language, { marked: /hl_lines=([^a-z]*)/i.exec(options)?.[1] });
};

/** What the code would lead to, since a reader who has the page has no need to scan it. */
const qr: BuiltIn = (shortcode) => {
  const text = (argument(shortcode, "text") ?? shortcode.body ?? "").trim();
  return isAddress(text) ? link(text) : asText(text);
};

export function embeddedShortcodes(site: HugoSite): BuiltIns {
  return builtInTable({
    highlight,
    qr,
    "ref relref": (shortcode, context) =>
      addressOfReference(site, context, argument(shortcode, "path", 0) ?? "", argument(shortcode, "lang")),
    param({ positional: [name = ""] }, { post }) {
      const { config } = site.tree.pageAt(post.file)?.language ?? site.languages[0];
      return textOf(paramAt(post.document.meta, name) ?? valueAt(config, `params.${name}`));
    },
  });
}
