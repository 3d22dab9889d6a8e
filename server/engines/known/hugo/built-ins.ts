// Hugo's own shortcodes, and those of the most used themes: PaperMod, Blowfish, Congo, LoveIt, FixIt, Stack, Book and Docsy.
// Those that other engines have too, such as figure and youtube, are common ones.
import { textOf } from "../../../content/metadata/text-of.js";
import { globMatcher, withPlainCaret } from "../../kit/globs.js";
import { valueAt } from "../../kit/mappings.js";
import {
  asText,
  attributes,
  callout,
  codeBlock,
  details,
  figure,
  image,
  link,
  media,
  quote,
  tabs,
} from "../../syntax/markup.js";
import type { RewriteContext } from "../../syntax/rewrite.js";
import { argument, isAddress, isImage } from "../../syntax/shortcodes/arguments.js";
import { commonBuiltIns, withheld } from "../../syntax/shortcodes/built-ins.js";
import { type BuiltIn, type BuiltIns, builtInTable } from "../../syntax/shortcodes/shortcode.js";
import { paramAt } from "./config.js";
import { addressOfReference } from "./references.js";
import { resourceNamed } from "./resources.js";
import type { HugoSite } from "./site.js";

const highlight: BuiltIn = (shortcode) => {
  const [language, options = ""] = [argument(shortcode, "lang", 0), argument(shortcode, "options", 1)];
  if (shortcode.body === undefined) return undefined;
  if (/hl_inline=true/i.test(options)) return `<code>${asText(shortcode.body)}</code>`;
  return codeBlock(shortcode.body, language, { marked: /hl_lines=([^a-z]*)/i.exec(options)?.[1] });
};

/** Shows the link or text that the QR code would hold, since a reader who has the page has no need to scan it. */
const qr: BuiltIn = (shortcode) => {
  const text = (argument(shortcode, "text") ?? shortcode.body ?? "").trim();
  return isAddress(text) ? link(text) : asText(text);
};

const asBlock = (text: string): string => (text.includes("\n") ? `${text.trim()}\n` : text);
const bodyAlone: BuiltIn = ({ body }) => (body === undefined ? undefined : asBlock(body));

const withHeading: BuiltIn = (shortcode) => {
  const words = ["header", "title", "badge", "subheader", "subtitle"].flatMap((key) => argument(shortcode, key) ?? []);
  const heading = words.length > 0 && `**${asText(words.join(" · "))}**`;
  return `${[heading, shortcode.body?.trim(), argument(shortcode, "footer")].filter(Boolean).join("\n\n")}\n`;
};

const repository =
  (host: string): BuiltIn =>
  (shortcode) => {
    const name = argument(shortcode, "repo", 0);
    return name && /^[\w.-]+\/[\w.-]+$/.test(name) ? `${link(`https://${host}/${name}`, asText(name))}\n` : undefined;
  };

const tab: BuiltIn = (shortcode) => {
  const [title, language] = [argument(shortcode, "header"), argument(shortcode, "lang")];
  const { body = "" } = shortcode;
  return title && details(title, language && !body.includes("```") ? codeBlock(body, language) : body);
};

/** A `katex` without a body only made the theme load its maths library, so it shows nothing. */
const katex: BuiltIn = ({ body, positional, named }) => {
  if (body === undefined) return "";
  const isInline = !body.includes("\n") && !/display/.test([...positional, ...Object.keys(named)].join());
  return isInline ? `\\(${body.trim()}\\)` : undefined;
};

export function builtInsOf(site: HugoSite): BuiltIns {
  /** The pictures in the post's bundle that a pattern matches. */
  function pictures({ post }: RewriteContext, pattern: string): string[] {
    const page = site.tree.pageAt(post.file);
    const names = page ? [...site.tree.resourcesOf(page).keys()] : [];
    return names.filter(isImage).filter(globMatcher([withPlainCaret(pattern)], { nocase: true }));
  }

  return builtInTable({
    highlight,
    qr,
    "ref relref": (shortcode, context) =>
      addressOfReference(site, context, argument(shortcode, "path", 0) ?? "", argument(shortcode, "lang")),
    param({ positional: [name = ""] }, { post }) {
      const { config } = site.tree.pageAt(post.file)?.language ?? site.languages[0];
      return textOf(paramAt(post.document.meta, name) ?? valueAt(config, `params.${name}`));
    },
    "icon script toc tableofcontents swatches": () => "",
    "lead badge keyword keywordlist style center timeline cardpane steps accordiongroup": bodyAlone,
    "fixitencryptor hugoencryptor hugoencrypt": withheld,
    "timelineitem card": withHeading,
    github: repository("github.com"),
    codeberg: repository("codeberg.org"),
    "ltr rtl": ({ name, body = "" }) => `<div${attributes({ dir: name })}>\n\n${body.trim()}\n\n</div>\n`,
    tab,
    katex,
    tabpane: ({ body = "" }) => tabs(body),
    columns: ({ body = "" }) => `${body.replaceAll("<--->", "")}\n`,
    centerquote: ({ body = "" }) => quote(body),
    pageinfo: ({ body = "" }) => callout("note", undefined, body),
    "chart echarts": ({ body }) => body && codeBlock(body),
    version: ({ positional: [version] }) => version && asText(version),
    typeit: ({ body = "", named: { code } }) => (code ? codeBlock(body, code) : asBlock(body)),
    intextimg: ({ named: { url, alt, height } }) => url && image({ src: url, alt, height }),
    alert: ({ body, named: { color, title } }) => color && body && callout(color, title && asText(title), body),
    music: ({ named: { url, name, artist } }) =>
      url && `${media("audio", url)}\n${asText(`${name ?? ""} ${artist ?? ""}`)}\n`,
    "gallery carousel"(shortcode, context) {
      const pattern = argument(shortcode, "images", "match");
      if (pattern === undefined) return bodyAlone(shortcode, context);
      const listed = pattern.replace(/^\{|\}$/g, "").split(/\s*,\s*/);
      const sources = listed.flatMap((one) => (/[*?]/.test(one) ? pictures(context, one) : one));
      return `${sources.map((src) => image({ src })).join("\n")}\n`;
    },
    imgproc(shortcode, context) {
      const [src] = pictures(context, `**/*${argument(shortcode, "src", "path", 0)}*`);
      return src && figure({ src, alt: shortcode.named.alt, caption: shortcode.body });
    },
    // The shortcode may refer to its picture by a name that the front matter gives under `resources`.
    "image img"(shortcode, context) {
      const src = resourceNamed(context.post.document.meta, argument(shortcode, "src", "name", 0) ?? "");
      const named = src && { ...shortcode, positional: [], named: { ...shortcode.named, src } };
      return named ? commonBuiltIns.get("image")?.(named, context) : undefined;
    },
    button(shortcode, context) {
      const page = argument(shortcode, "relref", "pageref");
      const address = page ? addressOfReference(site, context, page) : argument(shortcode, "href", "link", "url");
      return address && shortcode.body ? link(address, shortcode.body) : undefined;
    },
    article(shortcode, { linkable }) {
      const address = argument(shortcode, "link");
      const post = linkable.find(({ path }) => path === address);
      return address && `${link(address, post && asText(post.title))}\n`;
    },
  });
}
