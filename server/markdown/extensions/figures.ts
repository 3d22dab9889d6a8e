import { decodeHTMLAttribute } from "entities/decode";
import type { Token } from "marked";
import { isWebAddress } from "../html/schemes.js";
import type { Context, ExtensionFactory } from "../types.js";

// An attribute as marked and the extensions write it, with its value escaped.
const attribute = / ([\w-]+)="([^"]*)"/g;

const isImage = (token: Token): boolean => token.type === "image" || (token.type === "wikiLink" && token.isImage);

const isGap = ({ type, raw }: Token): boolean => type === "br" || type === "spentAttributes" || raw.trim() === "";

function isLinkedImage(token: Token): boolean {
  const inside = token.type === "link" ? (token.tokens ?? []).filter((inner) => !isGap(inner)) : [];
  return inside.length === 1 && inside.every(isImage);
}

/** A paragraph of images alone: one becomes a figure if it has a title, and several become a gallery. */
export const extension: ExtensionFactory = (context) => ({
  renderer: {
    paragraph({ tokens }) {
      const shown = tokens.filter((token) => !isGap(token));
      // A row of linked images is usually one of badges, so it stays a line of text.
      const isPictures = shown.every(isImage) || (shown.length === 1 && shown.every(isLinkedImage));
      // A caption in the summary would become the post's description.
      if (shown.length === 0 || !isPictures || context.inSummary()) return false;

      const pictures = shown.map((token) => pictureFrom(this.parser.parseInline([token]), context));
      const [first] = pictures;
      // The shape of a player is not known, so it cannot share a row.
      if (pictures.some(({ html }) => !html.includes("<img ")) && pictures.length > 1)
        return pictures.map(figure).join("");
      if (first && pictures.length === 1) return first.caption ? figure(first) : `<p>${first.html}</p>\n`;
      return `<div class="gallery">\n${pictures.map(figure).join("")}</div>\n`;
    },
  },
});

interface FigurePicture {
  readonly html: string;
  /** As HTML; empty if there is none. */
  readonly caption: string;
}

const figure = ({ html, caption }: FigurePicture): string =>
  `<figure>${html}${caption && `<figcaption>${caption}</figcaption>`}</figure>\n`;

function pictureFrom(markup: string, context: Context): FigurePicture {
  const [tag = ""] = /<(?:img |video |audio |a class="video-link")[^>]*>/.exec(markup) ?? [];
  const values = new Map([...tag.matchAll(attribute)].map(([, name, value]) => [name, value]));
  const [src = "", alt = "", caption = ""] = ["src", "alt", "title"].map((name) => values.get(name));
  const untitled = tag.replace(attribute, (whole, name) => (name === "title" ? "" : whole));
  const html = markup.replace(tag, () => untitled);
  if (markup !== tag || !canOpen(decodeHTMLAttribute(src), context)) return { html, caption };

  // A link with no words to name it is kept from screen readers, as its image is.
  const name = alt.trim() ? "" : caption.trim() ? ` aria-label="${caption}"` : ' aria-hidden="true" tabindex="-1"';
  return { html: `<a class="enlarge" href="${src}"${name}>${html}</a>`, caption };
}

const canOpen = (address: string, context: Context): boolean =>
  isWebAddress(address) || (!address.startsWith("data:") && context.exists(address));
