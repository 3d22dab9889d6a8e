import { slug } from "github-slugger";
import { mediaKindOf } from "../../content/media-kinds.js";
import { quoted } from "../../content/problem.js";
import { escapeHtml } from "../html/escape.js";
import { playerHtml } from "../html/media.js";
import { inlineSyntax } from "../tokenizing.js";
import type { Context, ExtensionFactory } from "../types.js";
import { wikiAddress } from "../wiki-address.js";

// Not `[[ -f x ]]`, and not the start of an ordinary link whose text is in brackets.
const wikiLink = /^(!?)\[\[(?!\s)([^[\]\n|]{1,300}?)(?:\\?\|([^[\]\n]{0,300}))?\]\](?![(\]])/;

/** `[[Post]]`, `[[Post#Heading|label]]` and `![[cat.png|300]]`. */
export const extension: ExtensionFactory = (context) => ({
  extensions: [
    inlineSyntax({ name: "wikiLink" }, (source, lexer) => {
      const [raw, bang, target = "", label] = wikiLink.exec(source) ?? [];
      const isReference = raw && target.toLowerCase() in lexer.tokens.links;
      if (!raw || isReference || lexer.state.inLink) return undefined;
      const html = toHtml(context, target.trim(), label?.trim(), bang === "!");
      if (html) return { raw, isImage: html.startsWith("<img "), draw: () => html };
      context.warn(raw, `the link ${quoted(raw)} leads to nothing that is published; correct or remove it`);
      if (!label && !isObsidian(context) && !bang) return undefined;
      return { raw, draw: () => escapeHtml(label || (isObsidian(context) ? textOf(target.trim()) : raw)) };
    }),
  ],
});

const isObsidian = ({ dialect }: Context): boolean => dialect.parser === "obsidian";

function textOf(target: string): string {
  const [name, ...parts] = target.split("#");
  return [name, parts.at(-1)].filter(Boolean).join(" › ");
}

function fragmentFor(context: Context, part: string | undefined): string {
  if (!part) return "";
  if (!part.startsWith("^")) return `#${slug(part)}`;
  // Only Obsidian's blocks have ids.
  return isObsidian(context) ? `#${part}` : "";
}

function toHtml(context: Context, target: string, label: string | undefined, isEmbed: boolean): string | undefined {
  const [name = "", ...parts] = target.split("#");
  const page = name === "" ? "" : wikiAddress(name.trim());
  if (page && !context.exists(page)) return undefined;
  const address = escapeHtml(page + fragmentFor(context, parts.at(-1)));

  const kind = mediaKindOf(name);
  if (isEmbed && kind === "image") {
    const [size, width, height] = /^(\d+)(?:x(\d+))?$/.exec(label ?? "") ?? [];
    const alt = escapeHtml((!size && label) || name.replace(/^.*\/|\.\w+$/g, ""));
    return `<img src="${address}" alt="${alt}"${width ? ` width="${width}"` : ""}${height ? ` height="${height}"` : ""}>`;
  }
  if (isEmbed && (kind === "video" || kind === "audio")) return playerHtml(kind, page, {});
  return `<a href="${address}">${escapeHtml(label || textOf(target))}</a>`;
}
