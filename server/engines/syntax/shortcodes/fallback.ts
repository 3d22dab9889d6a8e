import { asText, image, link, media } from "../markup.js";
import { isAddress, isAudio, isImage, isVideo } from "./arguments.js";
import type { Shortcode } from "./shortcode.js";

/** Arguments that hold words for readers, however short. */
const wordKeys = /title|caption|text|label|name|summary|desc|content|author|quote|heading|message|source|credit/i;
/** Arguments that only say how it looks, however long. */
const styleKeys = /class|style|colou?r|sizes?$|icon|^(id|type|rel|target|width|height|align|loading|alt)$/i;
const linkKeys = /^(href|url|link|to)$/i;

/** A lone word such as `left` or `true` is a switch. Several words, or any outside ASCII, are meant to be read. */
const isProse = (text: string): boolean => /\p{L}/u.test(text) && /\s|(?!\p{ASCII})\p{L}/u.test(text);

/** For a shortcode that nothing knows: its body, pictures, addresses and words stay, and its syntax goes. */
export function fallback({ positional, named, body }: Shortcode): string {
  const values = [...positional.map((value) => ["", value] as const), ...Object.entries(named)];
  const shown: string[] = [];
  const addresses: string[] = [];
  const words: string[] = [];
  for (const [key, typed] of values) {
    const value = typed.trim();
    if (isImage(value) && !wordKeys.test(key.replace(/name|source/i, "")) && key !== "alt")
      shown.push(image({ src: value, alt: named.alt }));
    else if (isVideo(value) || isAudio(value)) shown.push(media(isVideo(value) ? "video" : "audio", value).trim());
    else if (isAddress(value) || (value && linkKeys.test(key))) addresses.push(value);
    else if (value && !styleKeys.test(key) && (wordKeys.test(key) || isProse(value))) words.push(asText(value));
  }

  const inner = body?.trim() ?? "";
  const isBlock = body?.includes("\n") ?? false;
  const isLabel = inner !== "" && !isBlock && addresses.length === 1 && !/[[<]/.test(inner);
  // The last lone word beside an address is its label: `link https://example.com Tea`.
  const loneWord = positional.findLast(
    (one) => /^\p{L}[\p{L}\p{N}.-]*$/u.test(one) && !/^(true|false)$/.test(one) && !isImage(one),
  );
  const label = isLabel ? inner : addresses.length > 0 ? (words.shift() ?? loneWord) : undefined;
  const head = [
    ...shown,
    ...addresses.map((address, index) => link(address, index === 0 ? label : undefined)),
    ...words,
  ].join(" ");
  if (isBlock) return `${[head, inner].filter(Boolean).join("\n\n")}\n`;
  return [head, isLabel ? "" : inner].filter(Boolean).join(" ");
}
