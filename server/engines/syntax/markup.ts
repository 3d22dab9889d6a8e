// The markdown and HTML that shortcodes turn into. A block ends in a line break, and anything inline does not.
import { Marked } from "marked";
import { escapeHtml } from "../../markdown/html/escape.js";
import { vimeoFrame, youtubeFrame } from "../../markdown/video-sites.js";

type Optional = string | undefined;

const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();
const inlineMarkdown = new Marked();

/** A caption or title that may hold markdown, for use inside HTML. */
export const inlineHtml = (text: string): string => inlineMarkdown.parseInline(oneLine(text), { async: false });

/** An argument as plain text in markdown. */
export const asText = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>{}$|~=#!]/g, "\\$&");

export function attributes(values: Readonly<Record<string, Optional>>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined ? "" : ` ${name}="${escapeHtml(oneLine(value))}"`))
    .join("");
}

const destination = (address: string): string => `<${oneLine(address).replace(/[<>\\|]/g, encodeURIComponent)}>`;

/** `label` is markdown. */
export const link = (address: string, label?: Optional): string =>
  `[${oneLine(label ?? "") || asText(address)}](${destination(address)})`;

interface PictureArguments {
  readonly src: string;
  readonly alt?: Optional;
  readonly title?: Optional;
  readonly width?: Optional;
  readonly height?: Optional;
}

const pixels = (size: Optional): Optional => /^\d+(?=(px)?$)/.exec(size ?? "")?.[0];

export function image({ src, alt = "", title, width, height }: PictureArguments): string {
  if (pixels(width) || pixels(height) || title) return imageTag({ src, alt, title, width, height });
  return `![${asText(alt)}](${destination(src)})`;
}

function imageTag({ src, alt = "", title, width, height }: PictureArguments): string {
  return `<img${attributes({ src, alt, title, width: pixels(width), height: pixels(height) })}>`;
}

/** `caption` is markdown. */
export function figure({
  caption,
  href,
  ...picture
}: PictureArguments & { caption?: Optional; href?: Optional }): string {
  const shown = href ? `<a${attributes({ href })}>${imageTag(picture)}</a>` : imageTag(picture);
  return `<figure>${shown}${caption?.trim() ? `<figcaption>${inlineHtml(caption)}</figcaption>` : ""}</figure>\n`;
}

/** `marked` is line ranges such as `1,3-4`. */
export function codeBlock(
  code: string,
  language = "",
  { title, marked }: { title?: Optional; marked?: Optional } = {},
): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  const ranges = marked?.match(/\d+(-\d+)?/g)?.join(",");
  const info = [
    language.replace(/[^\w+#.-]/g, "") || (title || ranges ? "text" : ""),
    title && `title="${oneLine(title).replace(/["`]/g, "'")}"`,
    ranges && `{${ranges}}`,
  ];
  return `${fence}${info.filter(Boolean).join(" ")}\n${code.replace(/^\s*\n/, "").trimEnd()}\n${fence}\n`;
}

const quotedLines = (text: string): string => text.trim().replace(/^/gm, "> ");

/** `kind` is a word such as note, tip, warning or danger. */
export function callout(kind: Optional, title: Optional, body: string): string {
  return `> [!${/^[a-z]+$/i.test(kind ?? "") ? kind : "note"}] ${oneLine(title ?? "")}\n>\n${quotedLines(body)}\n`;
}

/** `source` is markdown. */
export function quote(body: string, source?: Optional): string {
  return `${quotedLines(body)}\n${source ? `>\n> <footer>— ${inlineHtml(source)}</footer>\n` : ""}`;
}

export function details(summary: string, body: string, isOpen = false): string {
  return `<details${isOpen ? " open" : ""}><summary>${inlineHtml(summary)}</summary>\n\n${body.trim()}\n\n</details>\n`;
}

/** `body` holds `details`, one for each tab. They need no script, and the first is open. */
export function tabs(body: string): string {
  return `<div class="tabs">\n\n${body.trim().replace(/^<details>/m, "<details open>")}\n\n</div>\n`;
}

export function media(tag: "video" | "audio", src: string, poster?: Optional): string {
  return `<figure><${tag}${attributes({ src, poster })} controls preload="metadata"></${tag}></figure>\n`;
}

export function maths(tex: string): string {
  return codeBlock(tex.trim().replace(/^(\$\$|\\\[)|(\$\$|\\\])$/g, ""), "math");
}

/** A frame from another site, which loads when it is scrolled to. */
export function embed(src: string, title: string): string {
  const frame = attributes({ src, title, loading: "lazy", referrerpolicy: "strict-origin-when-cross-origin" });
  return `<div class="embed"><iframe${frame} allowfullscreen></iframe></div>\n`;
}

/** Takes an id or any of the addresses that hold one. */
export function youtube(
  video: string,
  { title, start, isPlaylist }: { title?: Optional; start?: Optional; isPlaylist?: boolean } = {},
): string {
  const id = /(?:[?&](?:v|list)=|youtu\.be\/|embed\/|shorts\/|^)([\w-]+)(?=$|[?&#])/.exec(video)?.[1];
  if (!id) return `${link(video, title && asText(title))}\n`;
  const seconds = /^\d+/.exec(start ?? /[?&](?:t|start)=(\d+)/.exec(video)?.[1] ?? "")?.[0];
  const path = isPlaylist ? `videoseries?list=${id}` : `${id}${seconds ? `?start=${seconds}` : ""}`;
  return embed(youtubeFrame(path), title ?? "YouTube");
}

export function vimeo(video: string, title?: Optional): string {
  const id = /\d{4,}/.exec(video)?.[0];
  return id ? embed(vimeoFrame(id), title ?? "Vimeo") : `${link(video)}\n`;
}
