// Jekyll's own tags, and the includes and tags of Chirpy, Minimal Mistakes and Octopress.
import { listAt, textAt } from "../../kit/mappings.js";
import { codeTag } from "../../syntax/liquid/code-tags.js";
import { asText, codeBlock, figure, link, vimeo, youtube } from "../../syntax/markup.js";
import { argument } from "../../syntax/shortcodes/arguments.js";
import { picture } from "../../syntax/shortcodes/octopress.js";
import { type BuiltIn, type BuiltIns, builtInTable, withBody } from "../../syntax/shortcodes/shortcode.js";

const highlight = withBody((body, shortcode) =>
  codeBlock(body, shortcode.positional[0], { marked: argument(shortcode, "mark_lines", "hl_lines") }),
);

const video: BuiltIn = (shortcode) => {
  const [id, provider] = [argument(shortcode, "id"), argument(shortcode, "provider")];
  if (!id) return undefined;
  if (provider === "google-drive") return `${link(`https://drive.google.com/file/d/${id}/view`)}\n`;
  if (provider === "bilibili") return `${link(`https://www.bilibili.com/video/${id}`)}\n`;
  return provider === "vimeo" ? vimeo(id) : youtube(id);
};

/** Its pictures are listed in the post's front matter. */
const gallery: BuiltIn = (shortcode, { post }) => {
  const items = listAt(post.document.meta, argument(shortcode, "id") ?? shortcode.name);
  const blocks = items.flatMap((item) => {
    const [src, href, title] = [textAt(item, "image_path"), textAt(item, "url"), textAt(item, "title")];
    const caption = [title && asText(title), textAt(item, "excerpt")].filter(Boolean).join(": ");
    return src ? figure({ src, href, caption, alt: textAt(item, "alt") }) : `${href ? link(href, caption) : caption}\n`;
  });
  return items.length > 0 ? `${[...blocks, argument(shortcode, "caption") ?? ""].join("\n")}\n` : undefined;
};

const linkTo =
  (start: string): BuiltIn =>
  (shortcode) => {
    const id = argument(shortcode, "id", 0);
    return id && `${link(start + id)}\n`;
  };

export const builtIns: BuiltIns = builtInTable({
  highlight,
  codeblock: codeTag,
  img: ({ positional }) => picture(positional),
  video,
  "gallery featurerow": gallery,
  twitch: linkTo("https://www.twitch.tv/videos/"),
  spotify: linkTo("https://open.spotify.com/track/"),
  jsfiddle: linkTo("https://jsfiddle.net/"),
  // The theme shows the contents, and the site adds the base path.
  "toc basepath": () => "",
});
