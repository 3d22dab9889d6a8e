import { quoted } from "../content/problem.js";
import { blockEdge } from "../content/reader-text.js";
import { readFenceInfo } from "./fence-info.js";
import { escapeHtml } from "./html/escape.js";
import { safeSvg } from "./html/svg.js";
import type { Context, Extension } from "./types.js";

/** What a diagram's library made of a fence. A line counts from the fence's first line of text. */
export type DiagramResult =
  | { readonly svg: string; readonly isDark?: boolean; readonly notes?: readonly string[] }
  | { readonly failure: string; readonly line?: number };

/**
 * Turns the fences of some languages into inline SVG. One that cannot be drawn stays a code block. A diagram has plain
 * colours on a ground of its own, so that it can be read in any theme, in a feed and on paper.
 */
export function diagramFences(
  context: Context,
  languages: readonly string[],
  draw: (text: string) => DiagramResult,
): Extension {
  return {
    renderer: {
      code({ text, lang, raw }) {
        const { language, title } = readFenceInfo(lang);
        if (!languages.includes(language)) return false;
        const result = draw(text);
        if ("failure" in result) {
          const message = `donabe cannot draw this ${language} diagram (${quoted(result.failure)}), so it is shown as code`;
          context.warn(raw, message, Math.min(result.line ?? 0, text.split("\n").length));
          return false;
        }
        for (const note of result.notes ?? []) context.warn(raw, note);
        const caption = title ? `<figcaption>${escapeHtml(title)}</figcaption>` : "";
        const svg = onGround(result.svg, title ?? context.word("diagram"), result.isDark ?? false);
        // A diagram's words can be searched for, but are left out of the summary so that they make no description.
        const words = context.inSummary() ? " " : blockEdge + context.textOf(svg + caption) + blockEdge;
        return `${context.trusted(`<figure class="diagram">${svg}${caption}</figure>`, words, " ")}\n`;
      },
    },
  };
}

/** The smallest size, in pixels, to which the text of a diagram may shrink. */
const legibleSize = 9;

function onGround(svg: string, label: string, isDark: boolean): string {
  const [x = 0, y = 0, width = 0, height = 0] = /viewBox="([^"]*)"/.exec(svg)?.[1]?.split(" ").map(Number) ?? [];
  const sizes = (svg.match(/(?<=font(?:-size)?(?:="|: ?))[\d.]+(?=px|")/g) ?? ["14"]).map(Number);
  const smallest = sizes.reduce((least, size) => Math.min(least, size));
  const { html } = safeSvg(svg, ({ style: _style, class: _class, ...own }) => ({
    xmlns: "http://www.w3.org/2000/svg",
    ...own,
    // With the role `img`, the links in a diagram would be hidden from screen readers.
    role: svg.includes("<a ") ? "group" : "img",
    ...(!own["aria-labelledby"] && { "aria-label": label }),
    width: String(Math.ceil(width)),
    height: String(Math.ceil(height)),
    // The stylesheet shrinks it only so far, and then lets it scroll.
    style: `--least-width:${Math.ceil(width * Math.min(1, legibleSize / smallest))}px`,
    "data-diagram": isDark ? "dark" : "light",
  }));
  const ground = `<rect x="${x}" y="${y}" width="100%" height="100%" style="fill:${isDark ? "#1f2020" : "#fff"};stroke:none"/>`;
  // An element's title must stay its first child.
  return html.replace(/>(?:<title[^>]*>[^<]*<\/title>)?/, (start) => start + ground);
}
