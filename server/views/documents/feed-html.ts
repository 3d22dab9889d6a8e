// A post's HTML for feed readers, which have neither its page's address nor its stylesheet.
import { fileLink } from "../../markdown/html/media.js";
import { type Attributes, rewriteReferences, scanHtml, withAbsoluteUrls } from "../../markdown/html/scan.js";
import { readCopyPath } from "../../site/addresses/picture-paths.js";

export function htmlForFeed(html: string, pageUrl: string): string {
  const plain = html
    .replace(/<a class="anchor" [^>]*><\/a>/g, "")
    .replace(embedded, withLink)
    .replace(/ class="tml-(overline|underline)"/g, (_all, mark) => ` style="${marks[mark]}"`);
  return withAbsoluteUrls(withModerateImages(plain), pageUrl);
}

/** What Temml's stylesheet draws on the page, without which a formula means something else. */
const marks: Readonly<Record<string, string>> = {
  overline: "border-top:1px solid",
  underline: "border-bottom:1px solid",
};

const embedded = /<(video|audio|iframe) [^<>]*>(?:(?!<\1 )[\s\S])*?<\/\1>/g;

/** Many feed readers remove players and frames, and would leave nothing. */
function withLink(element: string): string {
  const { references } = scanHtml(element);
  const [{ attributes = {} } = {}] = references;
  const src = references.find((one) => one.attributes.src && one.tag !== "track")?.attributes.src;
  if (!src || references.some(({ isHidden }) => isHidden)) return element;
  return `${element} ${fileLink(src, attributes["aria-label"] ?? attributes.title)}`;
}

const widestInFeed = 1080;

/** Feed readers mostly ignore `srcset`, and would fetch every photo at full size. */
function withModerateImages(html: string): string {
  if (!html.includes(" srcset=")) return html;
  return rewriteReferences(html, scanHtml(html).references, ({ attributes }): Attributes => {
    const { srcset = "", sizes: _sizes, ...rest } = attributes;
    const copies = srcset.split(", ").map((candidate) => candidate.split(" ")[0] ?? "");
    const src = copies.findLast((url) => (readCopyPath(url)?.width ?? Infinity) <= widestInFeed);
    if (!src) return attributes;
    const scale = widestInFeed / Number(rest.width);
    const size = { width: String(widestInFeed), height: String(Math.round(Number(rest.height) * scale)) };
    return { ...rest, src, ...(scale < 1 && size) };
  });
}
