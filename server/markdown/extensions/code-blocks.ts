import { blockEdge } from "../../content/reader-text.js";
import { type FenceInfo, readFenceInfo } from "../fence-info.js";
import { highlighterFor } from "../highlighter.js";
import { escapeHtml } from "../html/escape.js";
import type { ExtensionFactory } from "../types.js";
import { linesOfFile } from "./code-from-file.js";

// After a fence; or in Python-Markdown's first line of code, or kramdown's class.
const namedLanguage = /(?:```|~~~) *([^\s`~].*)|(?:[ \t](?::::|#!(?:\/\S*\/(?:env )?)?)|\.language-)([\w#+-]+)/g;
const longestHighlighted = 100_000;

const languageOf = ({ language, file = "" }: FenceInfo): string => language || (/\.(\w+)$/.exec(file)?.[1] ?? "");

/** Highlighting, a title, and marked and numbered lines for fenced code. */
export const extension: ExtensionFactory = (context) => {
  // Grammars load here, outside the render deadline, which must not interrupt a module half loaded.
  const fences = new Set([...context.source.matchAll(namedLanguage)].map((match) => match[1] ?? match[2]));
  const languages = [...fences]
    .slice(0, 200)
    .map((info) => readFenceInfo(info))
    .map(languageOf);
  const drawn = /^(mermaid|aasvg|markdeep|math)$/;
  const highlighters = new Map(
    languages.filter((name) => !drawn.test(name)).map((name) => [name, highlighterFor(name)]),
  );
  return {
    renderer: {
      code({ text: typed, lang, raw }) {
        const info = readFenceInfo(lang);
        const isFromFile = info.file !== undefined && typed.trim() === "";
        const shown = isFromFile ? linesOfFile(context, raw, info) : undefined;
        if (isFromFile && !shown) return "";
        const [text, language] = shown ? [shown.text, languageOf(info)] : [typed, info.language];
        const { title, markedLines, firstNumber } = info;
        const highlight = text.length <= longestHighlighted ? highlighters.get(language) : undefined;
        if (!shown && !highlight && !title && markedLines.length === 0 && firstNumber === undefined) return false;

        const classes = [highlight && "hljs", language && `language-${escapeHtml(language)}`].filter(Boolean).join(" ");
        const numberedFrom = firstNumber === 1 && shown ? shown.firstLine : firstNumber;
        const code = markLines(highlight ? highlight(text) : escapeHtml(text), markedLines, numberedFrom);
        const markup = `<pre><code${classes && ` class="${classes}"`}>${code}${code && "\n"}</code></pre>`;
        const block = context.trusted(markup, blockEdge + text + blockEdge, text);
        const caption = shown?.caption ?? (title && escapeHtml(title));
        return `${caption ? `<figure class="code"><figcaption>${caption}</figcaption>${block}</figure>` : block}\n`;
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
