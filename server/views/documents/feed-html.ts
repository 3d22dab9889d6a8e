// A post's HTML for feed readers, which have neither its page's address nor its stylesheet.
import { memoByText } from "../../base/memo.js";
import { type Attributes, rewriteReferences, scanHtml, withAbsoluteUrls } from "../../markdown/html/scan.js";
import { readCopyPath } from "../../site/addresses/picture-paths.js";

export function htmlForFeed(html: string, pageUrl: string): string {
  const plain = html
    .replace(/<a class="anchor" [^>]*><\/a>/g, "")
    .replace(/<svg [^>]*data-diagram=[\s\S]*?<\/svg>/g, inPlainColours);
  return withAbsoluteUrls(withModerateImages(plain), pageUrl);
}

const [ink, paper] = ["#222222", "#ffffff"];
const innermostVariable = /var\((--[\w-]+)(?:, *([^()]*))?\)/g;
const innermostMix = /color-mix\(in srgb, *(#[\da-f]{6}) ([\d.]+)%, *(#[\da-f]{6})(?: [\d.]+%)?\)/gi;

function mixed(_all: string, one: string, percent: string, other: string): string {
  const [share, channel] = [
    Number(percent) / 100,
    (colour: string, at: number) => Number.parseInt(colour.slice(at, at + 2), 16),
  ];
  const channels = [1, 3, 5].map((at) => Math.round(channel(one, at) * share + channel(other, at) * (1 - share)));
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

/** A diagram takes its colours from the page's variables. This works them out, for dark ink on a white ground of its own. */
function inPlainColours(svg: string): string {
  const declaration = /(--[\w-]+): *([^;"}]*);?/g;
  const settle = (css: string): string => {
    const values = new Map(Array.from(svg.matchAll(declaration), ([, name, value]) => [name, value?.trim()]));
    let plain = css.replace(declaration, "");
    for (let depth = 0; depth < 12; depth++) {
      plain = plain
        .replaceAll("currentColor", ink)
        .replace(/(?<![\w-])white(?![\w-])|(?<=%, *)transparent/g, paper)
        .replace(innermostMix, mixed)
        .replace(innermostVariable, (_all, name, fallback) => values.get(name) ?? fallback ?? ink);
    }
    return plain;
  };
  const settled = memoByText(settle);
  const [, left = "0", top = "0"] = /viewBox="(\S+) (\S+)/.exec(svg) ?? [];
  return svg
    .replace(/(?<=<[^<>]* (?:fill|stroke|style)=")[^"]*|(?<=<style>)[^<]*/g, (css) => settled(css))
    .replace(">", `><rect x="${left}" y="${top}" width="100%" height="100%" fill="${paper}" stroke="none"/>`);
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
