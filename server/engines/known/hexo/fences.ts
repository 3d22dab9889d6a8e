import { codeSpans } from "../../../markdown/code-spans.js";

/** Of the code in a text, the blocks: they take up whole lines, where a span ends at a backtick. */
export const fencedBlocks = (text: string): [start: number, end: number][] =>
  codeSpans(text).filter(([start, end]) => text[end - 1] === "\n" || /^[^`]|^```/.test(text.slice(start, start + 3)));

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
