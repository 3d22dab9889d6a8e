import { decodeHTML } from "entities/decode";
import type { Token, Tokens } from "marked";
import { escapeHtml } from "../html/escape.js";
import { mediaHtml, nameInAddress } from "../html/media.js";
import type { Attributes } from "../html/scan.js";
import type { ExtensionFactory } from "../types.js";

/** `=300x200`, `=300x` or `=x200`, after the address or after the title. */
const sizedImage =
  /^(!\[(?:[^[\]\n]|\[[^[\]\n]*\]){0,500}\]\([^\n)]{1,600}?) =(?=\d|x\d)(\d{0,5}%?)(?:x(\d{0,5}))?((?: +"[^"\n]*")? *\))/;

type ImageToken = Tokens.Image & { readonly size?: Attributes };

/** `![]()` with a size, or of a video, a recording or a PDF. */
export const extension: ExtensionFactory = (context) => {
  const linked = new WeakSet<Token>();
  return {
    tokenizer: {
      link(source) {
        const [raw, start = "", width, height, end = ""] = sizedImage.exec(source) ?? [];
        const token = raw && this.link(start + end);
        if (!token || token.raw !== start + end) return false;
        return { ...token, raw, size: { ...(width && { width }), ...(height && { height }) } };
      },
    },
    renderer: {
      link({ tokens }) {
        for (const token of tokens) linked.add(token);
        return false;
      },
      image(token: ImageToken) {
        const { size, ...bare } = token;
        const address = decodeHTML(token.href);
        const label = context.textOf(this.parser.parseInline(token.tokens, this.parser.textRenderer));
        const media = mediaHtml(address, label, { ...size, ...(token.title && { title: decodeHTML(token.title) }) });
        // One link cannot hold another.
        if (media?.startsWith("<a ") && linked.has(token)) return escapeHtml(label || nameInAddress(address));
        if (media || !size) return media ?? false;
        const sides = Object.entries(size).map(([side, value]) => ` ${side}="${value}"`);
        return this.parser.parseInline([bare]).replace(/>$/, `${sides.join("")}>`);
      },
    },
  };
};
