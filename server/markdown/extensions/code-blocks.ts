import { type FenceInfo, readFenceInfo } from "../fence-info.js";
import { highlighterFor } from "../highlighter.js";
import { escapeHtml } from "../html/escape.js";
import type { ExtensionFactory } from "../types.js";

// After a fence; or in Python-Markdown's first line of code, or kramdown's class.
const namedLanguage = /(?:```|~~~) *([^\s`~].*)|(?:[ \t](?::::|#!(?:\/\S*\/(?:env )?)?)|\.language-)([\w#+-]+)/g;
const longestHighlighted = 100_000;

/** Highlighting, a title, and marked and numbered lines for fenced code. */
export const extension: ExtensionFactory = (context) => {
  // Grammars load here, outside the render deadline, which must not interrupt a module half loaded.
  const fences = new Set([...context.source.matchAll(namedLanguage)].map((match) => match[1] ?? match[2]));
  const languages = [...fences].slice(0, 200).map((info) => readFenceInfo(info).language);
  const drawn = /^(mermaid|aasvg|markdeep|math)$/;
  const highlighters = new Map(
    languages.filter((name) => !drawn.test(name)).map((name) => [name, highlighterFor(name)]),
  );
  return {
    renderer: {
      code({ text, lang }) {
        const { language, title, markedLines, firstNumber } = readFenceInfo(lang);
        const highlight = text.length <= longestHighlighted ? highlighters.get(language) : undefined;
        if (!highlight && !title && markedLines.length === 0 && firstNumber === undefined) return false;

        const classes = [highlight && "hljs", language && `language-${escapeHtml(language)}`].filter(Boolean).join(" ");
        const code = markLines(highlight ? highlight(text) : escapeHtml(text), markedLines, firstNumber);
        const block = `<pre><code${classes && ` class="${classes}"`}>${code}${code && "\n"}</code></pre>`;
        const html = title
          ? `<figure class="code"><figcaption>${escapeHtml(title)}</figcaption>${block}</figure>`
          : block;
        return `${context.trusted(html, ` ${text} `)}\n`;
      },
    },
  };
};

/** A span that crosses lines is closed and reopened, so that each line can be wrapped on its own. */
function markLines(html: string, ranges: FenceInfo["markedLines"], firstNumber: number | undefined): string {
  if (ranges.length === 0 && firstNumber === undefined) return html;
  const open: string[] = [];
  const lines = html.split("\n").map((line, index) => {
    const reopened = open.join("");
    for (const [tag] of line.matchAll(/<span[^>]*>|<\/span>/g)) {
      if (tag === "</span>") open.pop();
      else open.push(tag);
    }
    // The stylesheet draws the number, so that it is not copied with the code.
    const number =
      firstNumber === undefined ? "" : `<span class="line-number" data-line="${firstNumber + index}"></span>`;
    const whole = number + reopened + line + "</span>".repeat(open.length);
    const isMarked = ranges.some(([first, last]) => index + 1 >= first && index + 1 <= last);
    return isMarked ? `<mark class="line">${whole}</mark>` : whole;
  });
  return lines.join("\n");
}
