// What kramdown and the Chirpy theme do to a text after Liquid, where markdown alone cannot.
import { withCodeMasked } from "../syntax/code-spans.js";

/** Like `replace`, but not in code. `change` is given the matched text. */
export function replaceInProse(text: string, pattern: RegExp, change: (found: string) => string): string {
  if (text.search(pattern) < 0) return text;
  let [result, at] = ["", 0];
  for (const { 0: found, index } of withCodeMasked(text).matchAll(pattern)) {
    result += text.slice(at, index) + change(text.slice(index, index + found.length));
    at = index + found.length;
  }
  return result + text.slice(at);
}

/** One that never ends takes the rest. */
const comments = /\{::comment\b(?:[^{}\n]*\/\}|.*?(?:\{:\/(?:comment)?\}|$))/gs;

export const withoutKramdownComments = (text: string): string => replaceInProse(text, comments, () => "");

const prompt = /^[ \t>]*\{: *\.prompt-(tip|info|warning|danger) *\}[ \t]*$/;

/** A quote that is followed by `{: .prompt-tip }` becomes a callout. */
export function withPromptsAsCallouts(text: string): string {
  if (!text.includes(".prompt-")) return text;
  const lines = text.split("\n");
  let start: number | undefined;
  for (const [index, line] of withCodeMasked(text).split("\n").entries()) {
    const kind = prompt.exec(line)?.[1];
    if (kind && start !== undefined) {
      lines[start] = lines[start]?.replace(/^[ \t]*>/, `$& [!${kind}]\n$&`) ?? "";
      lines[index] = "";
    }
    if (kind || line.trim() === "") start = undefined;
    else if (/^[ \t]*>/.test(line)) start ??= index;
  }
  return lines.join("\n");
}
