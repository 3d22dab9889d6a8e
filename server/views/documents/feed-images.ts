import { type Attributes, rewriteReferences, scanHtml } from "../../markdown/html/scan.js";
import { readCopyPath } from "../../site/addresses/picture-paths.js";

const widestInFeed = 1080;

/** Feed readers mostly ignore `srcset`, and would fetch every photo at full size. */
export function withModerateImages(html: string): string {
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
