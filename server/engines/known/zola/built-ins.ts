// The shortcodes that Zola once had, those of its most used themes, and what is understood of Tera.
import { quoted } from "../../../content/problem.js";
import { parentOf } from "../../../files/file-paths.js";
import { textAt } from "../../kit/mappings.js";
import { asText, callout, details, image, link, vimeo, youtube } from "../../syntax/markup.js";
import { argument, isImage } from "../../syntax/shortcodes/arguments.js";
import { type BuiltIn, type BuiltIns, builtInTable } from "../../syntax/shortcodes/shortcode.js";
import { colocatedFiles } from "./files.js";
import { teraExpression, teraStatement } from "./shortcode-tags.js";
import type { ZolaSite } from "./site.js";

const video: BuiltIn = (shortcode) => {
  const address = argument(shortcode, "url", "src") ?? "";
  const title = argument(shortcode, "title", "caption");
  if (/^https?:\/\/([\w-]+\.)?youtu/.test(address))
    return youtube(address, { title, start: argument(shortcode, "start") });
  return /^https?:\/\/(\w+\.)?vimeo\.com/.test(address) ? vimeo(address, title) : undefined;
};

/** Shows only the light one of a light and a dark picture, but both of two that the reader could switch between. */
const pictures: BuiltIn = ({ named }) => {
  const shown = ["", "light_", "default_", "toggled_", "hovered_"].flatMap((which) => {
    const src = named[`${which}src`];
    return src ? image({ src, alt: named[`${which}alt`] ?? named.alt }) : [];
  });
  return shown.length > 0 ? shown.join(" ") : undefined;
};

/** Its text may be an argument in place of a body. */
const admonition: BuiltIn = (shortcode) => {
  const [text, title] = [argument(shortcode, "text", "body"), argument(shortcode, "title", "header")];
  return text && callout(argument(shortcode, "type"), title && asText(title), text);
};

const statement: BuiltIn = ({ line, positional: [keyword = ""] }, context) => {
  context.warn(line, `Tera's ${quoted(keyword)} is never run, so it is left out; write its result as markdown`);
  return "";
};

export function builtInsOf(site: ZolaSite): BuiltIns {
  const gallery: BuiltIn = ({ body, named }, { post }) => {
    if (body !== undefined || named.images || site.pageAt(post.file)?.form !== "colocated") return undefined;
    const sources = colocatedFiles(site, parentOf(post.file), "/").map(([path]) => path.slice(1));
    const images = sources.filter(isImage).map((src) => image({ src }));
    return `${images.join("\n")}\n`;
  };

  const expression: BuiltIn = ({ line, positional: [written = ""] }, context) => {
    const code = written.replace(/^-|-$/g, "").trim();
    const address = /^get_url\(path=["']([^"']*)["']/.exec(code)?.[1];
    if (address) return /^[@/]/.test(address) ? address : `/${address}`;
    const value = textAt({ page: context.post.document.meta, config: site.config }, code.replace(/\s*\|\s*safe$/, ""));
    if (value === undefined)
      context.warn(line, `${quoted(code)} cannot be worked out, so it is left out; write its result`);
    return value ?? "";
  };

  return builtInTable({
    [teraExpression]: expression,
    [teraStatement]: statement,
    video,
    gallery,
    toc: () => "",
    streamable: ({ named: { id } }) => id && `${link(`https://streamable.com/${id}`)}\n`,
    spoiler: ({ named: { text } }) => text && details("…", text),
    "admonition note alert callout": admonition,
    "dualthemeimage invertibleimage dimmableimage fullwidthimage imagehover imagetoggler": pictures,
  });
}
