// Shortcodes that go by much the same name, with much the same arguments, in many engines and themes.

import {
  asText,
  callout,
  codeBlock,
  details,
  embed,
  figure,
  image,
  link,
  maths,
  media,
  quote,
  tabs,
  vimeo,
  youtube,
} from "../markup.js";
import { argument, isAddress, isImage } from "./arguments.js";
import { type BuiltIn, builtInTable, type Shortcode, withBody } from "./shortcode.js";

const calloutKinds = ["note", "info", "tip", "hint", "important", "warning", "caution", "danger", "success", "error"];

/** A built-in that needs one argument, and does not fit without it. */
function needing(
  keys: readonly (string | number)[],
  make: (value: string, shortcode: Shortcode) => string | undefined,
): BuiltIn {
  return (shortcode) => {
    const value = argument(shortcode, ...keys);
    return value === undefined ? undefined : make(value, shortcode);
  };
}

const picture: BuiltIn = (shortcode) => {
  const get = (...keys: (string | number)[]): string | undefined => argument(shortcode, ...keys);
  const src =
    get("src", "image", "img", "image_path", "path", "file") ??
    [get("url"), get("name"), ...shortcode.positional].find((one) => one && isImage(one));
  // A shortcode with further positional arguments is left to the fallback, which keeps their words and pictures.
  if (!src || shortcode.positional.some((one) => one !== src)) return undefined;
  const credit = get("attr", "credit", "credits", "attribution");
  const source = get("attrlink", "credit_url");
  const isFigure = /fig/i.test(shortcode.name);
  const caption = [
    isFigure && get("title"),
    get("caption", "description"),
    shortcode.body?.trim(),
    credit && source ? link(source, credit) : credit,
  ]
    .filter(Boolean)
    .join(" ");
  const shown = { src, alt: get("alt") ?? get("title"), width: get("width"), height: get("height") };
  const href = get("link", "href");
  return caption || href || isFigure ? figure({ ...shown, caption, href }) : image({ ...shown, title: get("title") });
};

const notice = withBody((body, shortcode) => {
  const [first = "", ...rest] = shortcode.positional;
  const isKind = /^[a-z]+$/.test(first);
  const kind = argument(shortcode, "type", "kind", "style", "variant") ?? (isKind ? first : undefined);
  const title = argument(shortcode, "title", "header") ?? (isKind ? rest[0] : first);
  const kindInName = calloutKinds.find((one) => one === shortcode.name.toLowerCase());
  return callout(kind ?? kindInName, title && asText(title), body);
});

const fold = withBody((body, shortcode) =>
  details(
    argument(shortcode, "summary", "title", "label", "name", "tabname", "value", 0) ?? "…",
    body,
    /^true$/i.test(argument(shortcode, "open", "openbydefault") ?? ""),
  ),
);

const player = (tag: "video" | "audio"): BuiltIn =>
  needing(["src", "url", "mp4", "file", 0], (src, shortcode) => {
    const caption = argument(shortcode, "caption", "title");
    return [media(tag, src, argument(shortcode, "poster")), caption && `${asText(caption)}\n`, shortcode.body]
      .filter(Boolean)
      .join("\n");
  });

/** A post or a snippet on another site, whose own script would follow the reader. */
const plainLink = (
  keys: readonly (string | number)[],
  addressOf: (id: string, shortcode: Shortcode) => string,
): BuiltIn =>
  needing(
    ["url", "link", ...keys],
    (id, shortcode) =>
      `${shortcode.body?.trim() ? `${quote(shortcode.body)}\n` : ""}${link(isAddress(id) ? id : addressOf(id, shortcode))}\n`,
  );

/** Leaves out a passage that the old site locked or hid. Its arguments go too, since they may hold the password. */
export const withheld: BuiltIn = ({ name, body, positional, named, line }, context) => {
  const fix = `to publish it, take the tag off, or write templates/shortcodes/${name}.liquid in your theme`;
  if (body !== undefined || positional.length + Object.keys(named).length > 0)
    context.warn(line, `this passage is held back, because the old site may have hidden it; ${fix}`);
  return "";
};

const privateTags = "encrypt encrypted password protected private secret draft devonly redact redacted censor censored";

export const commonBuiltIns = builtInTable({
  "figure fig image img picture": picture,
  [`admonition callout notice alert aside ${calloutKinds.join(" ")}`]: notice,
  "details collapse spoiler expand accordion tab tabitem": fold,
  tabs: withBody(tabs),
  "quote blockquote pullquote": withBody((body, shortcode) => {
    const words = [argument(shortcode, "author", "by"), argument(shortcode, "source", "title", "cite")];
    const address = argument(shortcode, "link", "url", "href");
    const parts = [...words, ...shortcode.positional].flatMap((one) => one || []);
    const source = parts.map((one) => (isAddress(one) ? link(one) : asText(one))).join(", ");
    return quote(body, address ? link(address, source) : source);
  }),
  video: player("video"),
  audio: player("audio"),
  "math katex latex mathjax": withBody(maths),
  mermaid: withBody((body) => codeBlock(body, "mermaid")),
  "youtube youtubelite liteyoutube yt": needing(["id", "videoid", "url", "src", 0], (id, shortcode) =>
    youtube(id, { title: argument(shortcode, "title", "label"), start: argument(shortcode, "start") }),
  ),
  vimeo: needing(["id", "url", 0], (id, shortcode) => vimeo(id, argument(shortcode, "title"))),
  bilibili: needing(["id", "bvid", 0], (id) =>
    /^BV\w+$/.test(id) ? embed(`https://player.bilibili.com/player.html?bvid=${id}&autoplay=0`, "Bilibili") : undefined,
  ),
  gist: plainLink(
    ["id", 0],
    (id, { positional: [, second = ""] }) =>
      `https://gist.github.com/${id}${/^[\da-f]{5,}$/.test(second) ? `/${second}` : ""}`,
  ),
  "tweet twitter x twittersimple xsimple": plainLink(["id", "tweetid", 1, 0], (id, shortcode) => {
    const user = argument(shortcode, "user") ?? (shortcode.positional.length > 1 ? shortcode.positional[0] : "i");
    return `https://x.com/${user}/status/${id}`;
  }),
  "instagram instagramsimple": plainLink(["id", 0], (id) => `https://www.instagram.com/p/${id}/`),
  "rawhtml raw html unsafe": withBody((body) => body),
  comment: () => "",
  [privateTags]: withheld,
});

/** A text without the comments and the blocks that readers never get. `silent` names the blog's own such tags. */
export function withoutPrivateBlocks(text: string, silent: readonly string[] = []): string {
  const names = ["comment", ...privateTags.split(" "), ...silent.filter((name) => /^[\w-]+$/.test(name))].join("|");
  // A block may have Liquid's delimiters or Hugo's. The search for its end stops at the next opening, so that it takes
  // linear time.
  const opening = String.raw`(?:\{%-?|\{\{[<%])\s*`;
  const block = String.raw`${opening}(${names})(?![\w-])(?:(?!${opening}\1(?![\w-])).)*?${opening}(?:end|/\s*)\1\b`;
  return text.replace(new RegExp(`<!--(?:(?!<!--).)*?-->|${block}`, "gs"), "");
}
