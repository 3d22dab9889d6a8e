import type { CodeSpan } from "../../../markdown/code-spans.js";
import { codeSpans } from "../../../markdown/code-spans.js";

export const fencedBlocks = (text: string): CodeSpan[] =>
  codeSpans(text, "templated").filter(([, , isBlock]) => isBlock);

/** A fence's first line with a caption after its language, as in ```js tea.js */
const captionedFence = /^([^`~\n]{0,40}(?:`{3,}|~{3,}) ?[\w+#.-]+) +([^\s=`{][^\n=`{]*)$/m;

export const hasCaptionedFence = (text: string): boolean => captionedFence.test(text);

/** Hexo takes the words after a fence's language for the block's caption. */
export function withFenceTitles(text: string): string {
  let result = "";
  let at = 0;
  for (const [start, end] of fencedBlocks(text)) {
    const [line = ""] = text.slice(start, end).split("\n", 1);
    const titled = line.replace(
      captionedFence,
      (_, fence, caption) => `${fence} title="${caption.trim().replaceAll('"', "'")}"`,
    );
    result += text.slice(at, start) + titled;
    at = start + line.length;
  }
  return result + text.slice(at);
}
