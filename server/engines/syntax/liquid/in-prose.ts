import { withCodeMasked } from "../../../markdown/code-spans.js";

/** Like `replace`, but not in code. `change` is given the matched text. */
export function replaceInProse(text: string, pattern: RegExp, change: (found: string) => string): string {
  if (text.search(pattern) < 0) return text;
  let [result, at] = ["", 0];
  for (const { 0: found, index } of withCodeMasked(text, "templated").matchAll(pattern)) {
    result += text.slice(at, index) + change(text.slice(index, index + found.length));
    at = index + found.length;
  }
  return result + text.slice(at);
}
