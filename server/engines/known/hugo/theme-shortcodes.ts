// The shortcodes of the most used themes: PaperMod, Blowfish, Congo, LoveIt, FixIt, Stack, Book and Docsy.
import { globMatcher, withPlainCaret } from "../../kit/globs.js";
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
import { argument, isImage } from "../../syntax/shortcodes/arguments.js";
import { commonBuiltIns } from "../../syntax/shortcodes/built-ins.js";
import type { BuiltIn } from "../../syntax/shortcodes/shortcode.js";
import { addressOfReference } from "./references.js";
import { resourceNamed } from "./resources.js";
import type { HugoSite } from "./site.js";

const nothing: BuiltIn = () => "";
const asBlock = (text: string): string => (text.includes("\n") ? `${text.trim()}\n` : text);
const bodyAlone: BuiltIn = ({ body }) => (body === undefined ? undefined : asBlock(body));

/** The old site asked readers for a password, which is one of the arguments. */
const encrypted: BuiltIn = ({ line }, context) => {
  context.warn(line, "this passage is held back, because it has a password; take the shortcode off to publish it");
  return "";
};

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

const direction: BuiltIn = ({ name, body = "" }) => `<div${attributes({ dir: name })}>\n\n${body.trim()}\n\n</div>\n`;

const tab: BuiltIn = (shortcode) => {
  const [title, language] = [argument(shortcode, "header"), argument(shortcode, "lang")];
  const { body = "" } = shortcode;
  return title && details(title, language && !body.includes("```") ? codeBlock(body, language) : body);
};

/** Without a body, it only made the theme load its maths library. */
const katex: BuiltIn = ({ body, positional, named }) => {
  if (body === undefined) return "";
  const isInline = !body.includes("\n") && !/display/.test([...positional, ...Object.keys(named)].join());
  return isInline ? `\\(${body.trim()}\\)` : undefined;
};

const plainShortcodes: readonly (readonly [names: string, builtIn: BuiltIn])[] = [
  ["icon script toc tableofcontents swatches", nothing],
  ["lead badge keyword keywordlist style center timeline cardpane steps accordiongroup", bodyAlone],
  ["fixitencryptor hugoencryptor hugoencrypt encrypt", encrypted],
  ["timelineitem card", withHeading],
  ["github", repository("github.com")],
  ["codeberg", repository("codeberg.org")],
  ["ltr rtl", direction],
  ["tab", tab],
  ["katex", katex],
  ["tabpane", ({ body = "" }) => tabs(body)],
  ["columns", ({ body = "" }) => `${body.replaceAll("<--->", "")}\n`],
  ["centerquote", ({ body = "" }) => quote(body)],
  ["pageinfo", ({ body = "" }) => callout("note", undefined, body)],
  ["chart echarts", ({ body }) => body && codeBlock(body)],
  ["version", ({ positional: [version] }) => version && asText(version)],
  ["typeit", ({ body = "", named: { code } }) => (code ? codeBlock(body, code) : asBlock(body))],
  ["intextimg", ({ named: { url, alt, height } }) => url && image({ src: url, alt, height })],
  ["alert", ({ body, named: { color, title } }) => color && body && callout(color, title && asText(title), body)],
  [
    "music",
    ({ named: { url, name, artist } }) => url && `${media("audio", url)}\n${asText(`${name ?? ""} ${artist ?? ""}`)}\n`,
  ],
];

export function themeShortcodes(site: HugoSite): [string, BuiltIn][] {
  /** The pictures in the post's bundle that a pattern matches. */
  function pictures({ post }: RewriteContext, pattern: string): string[] {
    const page = site.tree.pageAt(post.file);
    const names = page ? [...site.tree.resourcesOf(page).keys()] : [];
    return names.filter(isImage).filter(globMatcher([withPlainCaret(pattern)], { nocase: true }));
  }

  const gallery: BuiltIn = (shortcode, context) => {
    const pattern = argument(shortcode, "images", "match");
    if (pattern === undefined) return bodyAlone(shortcode, context);
    const listed = pattern.replace(/^\{|\}$/g, "").split(/\s*,\s*/);
    const sources = listed.flatMap((one) => (/[*?]/.test(one) ? pictures(context, one) : one));
    return `${sources.map((src) => image({ src })).join("\n")}\n`;
  };

  const processedImage: BuiltIn = (shortcode, context) => {
    const [src] = pictures(context, `**/*${argument(shortcode, "src", "path", 0)}*`);
    return src && figure({ src, alt: shortcode.named.alt, caption: shortcode.body });
  };

  /** It may name its picture as front matter does under `resources`. */
  const namedImage: BuiltIn = (shortcode, context) => {
    const src = resourceNamed(context.post.document.meta, argument(shortcode, "src", "name", 0) ?? "");
    const named = src && { ...shortcode, positional: [], named: { ...shortcode.named, src } };
    return named ? commonBuiltIns.get("image")?.(named, context) : undefined;
  };

  const button: BuiltIn = (shortcode, context) => {
    const reference = argument(shortcode, "relref", "pageref");
    const address = reference
      ? addressOfReference(site, context, reference)
      : argument(shortcode, "href", "link", "url");
    return address && shortcode.body ? link(address, shortcode.body) : undefined;
  };

  const article: BuiltIn = (shortcode, { linkable }) => {
    const address = argument(shortcode, "link");
    const post = linkable.find(({ path }) => path === address);
    return address && `${link(address, post && asText(post.title))}\n`;
  };

  const groups = [
    ...plainShortcodes,
    ["gallery carousel", gallery],
    ["imgproc", processedImage],
    ["image img", namedImage],
    ["button", button],
    ["article", article],
  ] as const;
  return groups.flatMap(([names, builtIn]) => names.split(" ").map((name): [string, BuiltIn] => [name, builtIn]));
}
