import type { Tokens } from "marked";
import { blockEdge } from "../../content/reader-text.js";
import { drawCode, marksLines } from "../code-lines.js";
import { type FenceInfo, readFenceInfo } from "../fence-info.js";
import { highlighterFor } from "../highlighter.js";
import { escapeHtml } from "../html/escape.js";
import type { ExtensionFactory } from "../types.js";
import { linesOfFile } from "./code-from-file.js";

// A language is named after a fence, in Python-Markdown's first line of code, or in kramdown's `.language-` class.
const namedLanguage = /(?:```|~~~) *([^\s`~].*)|(?:[ \t](?::::|#!(?:\/\S*\/(?:env )?)?)|\.language-)([\w#+-]+)/g;
const longestHighlighted = 100_000;

/** A tab has its title as its label. */
type CodeToken = Tokens.Code & { readonly isTab?: boolean };

const languageOf = ({ language, diffOf, file = "" }: FenceInfo): string =>
  diffOf || language || (/\.(\w+)$/.exec(file)?.[1] ?? "");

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
      code({ text: typed, lang, raw, isTab }: CodeToken) {
        const info = readFenceInfo(lang);
        const isFromFile = info.file !== undefined && typed.trim() === "";
        const shown = isFromFile ? linesOfFile(context, raw, info) : undefined;
        if (isFromFile && !shown) return "";
        const [text, language] = shown ? [shown.text, languageOf(info)] : [typed, info.language];
        const { firstNumber, diffOf } = info;
        const title = isTab ? undefined : info.title;
        const highlight = text.length <= longestHighlighted ? highlighters.get(diffOf ?? language) : undefined;
        if (!shown && !highlight && !title && !marksLines(info)) return false;

        const classes = [highlight && "hljs", language && `language-${escapeHtml(language)}`].filter(Boolean).join(" ");
        const numberedFrom = firstNumber === 1 && shown ? shown.firstLine : firstNumber;
        const code = drawCode(text, highlight ?? escapeHtml, { ...info, firstNumber: numberedFrom });
        const markup = `<pre><code${classes && ` class="${classes}"`}>${code}${code && "\n"}</code></pre>`;
        const block = context.trusted(markup, blockEdge + text + blockEdge, text);
        const caption = shown?.caption ?? (title && escapeHtml(title));
        return `${caption ? `<figure class="code"><figcaption>${caption}</figcaption>${block}</figure>` : block}\n`;
      },
    },
  };
};
