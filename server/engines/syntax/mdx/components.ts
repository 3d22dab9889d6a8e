// The components of Docusaurus, Astro, Starlight and astro-embed that the common shortcodes do not cover.

import { asText, codeBlock, details, link, youtube } from "../markup.js";
import { argument, isAddress } from "../shortcodes/arguments.js";
import { commonBuiltIns } from "../shortcodes/built-ins.js";
import { type BuiltIn, builtInTable } from "../shortcodes/shortcode.js";

const bodyAlone: BuiltIn = ({ body = "" }) => (body.includes("\n") ? `${body.trim()}\n` : body);

const picture: BuiltIn = (shortcode, context) => {
  const src = argument(shortcode, "src", "img", "sources.light", "img.src", "src.src");
  return src && commonBuiltIns.get("image")?.({ ...shortcode, named: { ...shortcode.named, src } }, context);
};

const code: BuiltIn = (shortcode) => {
  const text = shortcode.named.code ?? shortcode.body;
  const language =
    argument(shortcode, "language", "lang") ?? /language-(\S+)/.exec(shortcode.named.className ?? "")?.[1];
  if (text?.trim().startsWith("```") && shortcode.named.code === undefined) return `${text.trim()}\n`;
  return text && codeBlock(text, language, { title: argument(shortcode, "title") });
};

const anchor: BuiltIn = (shortcode) => {
  const address = argument(shortcode, "to", "href");
  const body = shortcode.body?.trim();
  return address && !body?.includes("\n\n") ? link(address, body) : undefined;
};

/** Its title may be an element inside it. */
const fold: BuiltIn = (shortcode) => {
  const { body } = shortcode;
  const isOpen = shortcode.named.open === "true";
  if (body?.trimStart().startsWith("<summary"))
    return `<details${isOpen ? " open" : ""}>\n${body.trim()}\n\n</details>\n`;
  return body && details(argument(shortcode, "summary", "title", "label") ?? "Details", body, isOpen);
};

const video: BuiltIn = (shortcode) => {
  const id = argument(shortcode, "id", "youtubeid", "videoid", "url", "src");
  return id && youtube(id, { title: argument(shortcode, "title"), start: argument(shortcode, "skipto.s", "start") });
};

const card: BuiltIn = (shortcode) => {
  const [title, address] = [argument(shortcode, "title"), argument(shortcode, "href", "url", "id")];
  const words = argument(shortcode, "description");
  return address && `${link(address, title && asText(title))}${words ? `: ${asText(words)}` : ""}\n`;
};

const repository: BuiltIn = (shortcode) => {
  const name = argument(shortcode, "repo", "user");
  return name && `${link(`https://github.com/${name.replace("https://github.com/", "")}`, asText(name))}\n`;
};

const codepen: BuiltIn = (shortcode) => {
  const [id, title] = [argument(shortcode, "codepenid", "id", "slug"), argument(shortcode, "title")];
  return id && `${link(isAddress(id) ? id : `https://codepen.io/pen/${id}`, title && asText(title))}\n`;
};

export const components = builtInTable({
  "fragment steps filetree cardgrid browserwindow zoom translate": bodyAlone,
  "image img picture themedimage idealimage": picture,
  "code codeblock prism syntaxhighlighter": code,
  "link linkbutton": anchor,
  details: fold,
  "youtube liteyoutubeembed youtubeembed": video,
  "linkcard linkpreview": card,
  "codepen codepenembed": codepen,
  "github githubcard": repository,
  // Lists that donabe's own pages make up for.
  "tocinline doccardlist": () => "",
});
