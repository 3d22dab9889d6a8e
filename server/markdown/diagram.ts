import { createHash } from "node:crypto";
import { Parser } from "htmlparser2";
import { reasonOf } from "../base/errors.js";
import { quoted } from "../content/problem.js";
import { readFenceInfo } from "./fence-info.js";
import { escapeHtml } from "./html/escape.js";
import type { Context, Extension } from "./types.js";

const drawingTags = new Set(
  "svg style defs marker g path line polyline polygon rect circle ellipse text tspan title clipPath mask".split(" "),
);

/** Turns the fences of some languages into inline SVG. One that cannot be drawn stays a code block. */
export function diagramFences(
  context: Context,
  languages: readonly string[],
  draw: (text: string) => string,
): Extension {
  return {
    renderer: {
      code({ text, lang, raw }) {
        const { language, title } = readFenceInfo(lang);
        if (!languages.includes(language)) return false;
        try {
          const label = escapeHtml(title ?? context.word("diagram"));
          const svg = embeddable(draw(text)).replace("<svg ", () => `<svg role="img" aria-label="${label}" `);
          const caption = title ? `<figcaption>${label}</figcaption>` : "";
          return `${context.trusted(`<figure class="diagram">${svg}${caption}</figure>`, " ")}\n`;
        } catch (error) {
          const reason = quoted(reasonOf(error));
          context.warn(
            raw,
            `this ${language} diagram cannot be drawn (${reason}), so it is shown as code; correct or simplify it`,
          );
          return false;
        }
      },
    },
  };
}

/** Styles and ids in inline SVG reach the whole page, so both are tied to this one drawing. */
function embeddable(svg: string): string {
  if (/^<svg[^>]* viewBox="0 0 0 0"/.test(svg)) throw new Error("nothing in it was understood");
  new Parser(
    {
      onopentag(tag, attributes) {
        const isActive = Object.keys(attributes).some((name) => /^on|href$/i.test(name));
        if (isActive || !drawingTags.has(tag)) throw new Error("it holds more than a drawing");
      },
    },
    { xmlMode: true },
  ).end(svg);

  const scope = `d${createHash("sha1").update(svg).digest("hex").slice(0, 8)}`;
  const scoped = (selector: string): string =>
    /^(svg|:root)$/.test(selector) ? `[data-diagram=${scope}]` : `[data-diagram=${scope}] ${selector}`;
  const scopeRules = (css: string): string =>
    css
      .replace(/@import url\([^)]*\);?|\/\*[\s\S]*?\*\//g, "")
      .replace(/([^{}]+)\{/g, (_all, selectors: string) => `${selectors.split(",").map((one) => scoped(one.trim()))}{`)
      .replace(/\s+/g, " ");
  return svg
    .replace(/(?<=<style>)[\s\S]*?(?=<\/style>)/g, scopeRules)
    .replace(/( id="|="url\(#)/g, `$1${scope}-`)
    .replace("<svg ", `<svg data-diagram="${scope}" `);
}
