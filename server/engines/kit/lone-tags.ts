import { replaceInProse } from "../syntax/liquid/in-prose.js";

/** An inline tag alone on the first line of a paragraph, with text on the next. */
const loneInlineTag =
  /(?<=^\n?|\n\n|\n---\n)<(?:a|img|br|span|b|i|em|strong|small|font)\b[^<>\n]*>[ \t]*\n(?=[^\s<{])/gi;

/** To kramdown and Python-Markdown, such a tag starts a paragraph, and does not turn the lines below into HTML. */
export const withParagraphsAfterTags = (text: string): string =>
  replaceInProse(text, loneInlineTag, (line) =>
    /^<(img|br)\b|\/>\s*$/i.test(line) ? `${line}\n` : `${line.trimEnd()} `,
  );
