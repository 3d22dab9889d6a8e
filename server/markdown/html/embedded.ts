// The elements of raw HTML that the sanitiser would remove, and that have a safe form.
import { Parser } from "htmlparser2";
import { mediaKindOf } from "../../content/media-kinds.js";
import { isHidden } from "../../content/reader-text.js";
import { fileLink, mediaHtml } from "./media.js";
import { type Attributes, openingTag } from "./scan.js";
import { isExternal, withoutSuffix } from "./schemes.js";

/** What `<embed>` or `<object>` shows, as a picture, a player or a link. */
function shownFile({ src, data, title = "", width, height }: Attributes): string | undefined {
  const address = src ?? data;
  if (!address) return undefined;
  const size = { ...(width && { width }), ...(height && { height }) };
  const isPicture = mediaKindOf(withoutSuffix(address)) === "image";
  if (isPicture) return openingTag("img", { src: address, alt: title, ...size });
  return mediaHtml(address, title, size) ?? fileLink(address, title);
}

/** A browser shows no PDF in a sandbox. */
const isOwnPdf = ({ src = "" }: Attributes): boolean => !isExternal(src) && mediaKindOf(withoutSuffix(src)) === "pdf";

const showsFile = (tag: string, attributes: Attributes): boolean =>
  (tag === "embed" || tag === "object" || (tag === "iframe" && isOwnPdf(attributes))) &&
  !isHidden(attributes) &&
  shownFile(attributes) !== undefined;

/** Rewrites each `<embed>`, `<object>` and `<image>`, and has `drawing` replace each whole `<svg>`. */
export function withEmbeddedReplaced(html: string, drawing: (svg: string) => string): string {
  if (!/<(?:svg|embed|object|iframe|image)/i.test(html)) return html;
  let [result, at] = ["", 0];
  let outer: { tag: string; attributes: Attributes; start: number; depth: number } | undefined;
  const parser: Parser = new Parser({
    onopentag(tag, attributes) {
      if (outer) outer.depth++;
      else if (tag === "image") {
        result += html.slice(at, parser.startIndex) + openingTag("img", attributes);
        at = parser.endIndex + 1;
      } else if (tag === "svg" || showsFile(tag, attributes))
        outer = { tag, attributes, start: parser.startIndex, depth: 0 };
    },
    onclosetag(_tag, isImplied) {
      if (!outer || outer.depth-- > 0) return;
      const { tag, attributes, start } = outer;
      outer = undefined;
      // An element that is never closed is left as it is, since replacing it would take the rest of its block along.
      if (isImplied && parser.startIndex > start) return;
      const end = parser.endIndex + 1;
      result += html.slice(at, start) + (tag === "svg" ? drawing(html.slice(start, end)) : shownFile(attributes));
      at = end;
    },
  });
  parser.end(html);
  return result + html.slice(at);
}
